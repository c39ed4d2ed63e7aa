C     A running sum that passes through a temporary is stored at every step.
      PARAMETER (N = 100000)
      REAL A(N), B(N)
      DO I = 1, N
         A(I) = 1
      END DO
      CALL CUMUL(N, A, B)
      PRINT *, B(1), B(50000), B(90000), B(N)
      END
      SUBROUTINE CUMUL(N, A, B)
      REAL A(N), B(N)
      S = 0
      DO I = 1, N
         T = A(I)*A(I)
         T = S + T
         S = T
         B(I) = T
      END DO
      END
