C     However the iterations are dealt, the blocks run in one order.
      PROGRAM GATE
      N = 0
C$OMP PARALLEL DO ORDERED NUM_THREADS(3) SCHEDULE(DYNAMIC)
      DO I = 1, 4
         IF (I .NE. 3) CALL NOTE(N, I)
      END DO
      WRITE (*, '(I3)') N
      END
      SUBROUTINE NOTE(N, K)
C$OMP ORDERED
      N = 10*N + K
C$OMP END ORDERED
      END
