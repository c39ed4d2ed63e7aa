C     A scalar that is set twice in an iteration has its second value
C     from then on, also when several iterations are done at once.
      PARAMETER (N = 100000)
      REAL A(N), B(N), C(N)
      DO I = 1, N
         A(I) = 3
      END DO
      CALL TWICE(N, A, B, C)
      PRINT *, B(1), B(50000), B(90000), B(N), C(N/2)
      END
      SUBROUTINE TWICE(N, A, B, C)
      REAL A(N), B(N), C(N)
      DO I = 1, N
         T = A(I)*A(I)
         IF (I .GT. 1) THEN
            C(I) = T
            T = 2
         END IF
         B(I) = T
      END DO
      END
