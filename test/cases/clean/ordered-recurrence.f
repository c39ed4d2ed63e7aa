C     Work before each ORDERED block is used by the next iteration's block.
      PROGRAM RECUR
      INTEGER A(0:16), S(0:16), I
      A(0) = 0
      S(0) = 0
C$OMP PARALLEL DO ORDERED SCHEDULE(DYNAMIC,2)
      DO I = 1, 16
         A(I) = I*I
C$OMP ORDERED
         S(I) = S(I-1) + A(I) - A(I-1)
C$OMP END ORDERED
      END DO
      PRINT '(I5)', S(16)
      END
