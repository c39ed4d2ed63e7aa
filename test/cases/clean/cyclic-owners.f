C     Two threads take iterations in turn, so each has one of two sums.
      PROGRAM TURNS
      INTEGER S(0:1), I
      DATA S /2*0/
C$OMP PARALLEL DO NUM_THREADS(2) SCHEDULE(STATIC,1)
      DO I = 1, 20
         S(MOD(I, 2)) = S(MOD(I, 2)) + I
      END DO
      PRINT '(2I5)', S
      END
