C     Clears slices of a table that overlap by one element.
      PROGRAM SLICES
      INTEGER A(41), I
C$OMP PARALLEL DO
      DO I = 1, 8
         CALL FILL(A(5*I-4), 6, I)
      END DO
      PRINT *, A
      END

      SUBROUTINE FILL(B, N, V)
      INTEGER N, B(N), V, K
      DO K = 1, N
         B(K) = V                             ! expect: data-race
      END DO
      END
