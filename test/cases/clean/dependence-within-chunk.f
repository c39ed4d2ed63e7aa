C     Running sums start afresh with every chunk of four.
      PROGRAM CHUNKS
      INTEGER A(24), I
      DATA A /24*1/
C$OMP PARALLEL DO SCHEDULE(DYNAMIC,4)
      DO I = 1, 24
         IF (MOD(I, 4) .NE. 1) A(I) = A(I) + A(I-1)
      END DO
      PRINT '(24I2)', A
      END
