C     A recursive function with an automatic array runs in every iteration.
      PROGRAM DEEP
      INTEGER Y(10), I, DOWN
C$OMP PARALLEL DO
      DO I = 1, 10
         Y(I) = DOWN(I)
      END DO
      PRINT '(10I5)', Y
      END

      RECURSIVE INTEGER FUNCTION DOWN(N) RESULT(R)
      INTEGER N, W(N)
      CALL FILL(W, N)
      R = W(N)
      IF (N .GT. 1) R = R + DOWN(N - 1)
      END

      SUBROUTINE FILL(W, N)
      INTEGER N, W(N), K
      DO K = 1, N
         W(K) = K*N
      END DO
      END
