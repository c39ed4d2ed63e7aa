C     A variable that was private is given a new value before it is read.
      PROGRAM REUSE
      INTEGER A(10), T, I
C$OMP PARALLEL DO PRIVATE(T)
      DO I = 1, 10
         T = 2*I
         A(I) = T
      END DO
      CALL SEVEN(T)
      PRINT '(11I3)', T, (A(I), I = 1, 10)
      END

      SUBROUTINE SEVEN(K)
      K = 7
      END
