C     Lesson 12: an iteration need not enter the ORDERED block.
C
C     Only the primes do. An iteration that ends without entering gives
C     up its turn, so that the gate still opens for the next. The block
C     also runs in one thread at a time, which makes FOUND safe.
      PROGRAM PRIMES
      IMPLICIT NONE
      INTEGER N, K, FOUND, LIST(50)
      LOGICAL PRIME

      FOUND = 0
C$OMP PARALLEL DO ORDERED SCHEDULE(DYNAMIC) PRIVATE(PRIME)
      DO N = 2, 50
         PRIME = .TRUE.
         DO K = 2, N/2
            IF (MOD(N, K) .EQ. 0) PRIME = .FALSE.
         END DO
         IF (PRIME) THEN
C$OMP ORDERED
            FOUND = FOUND + 1
            LIST(FOUND) = N
C$OMP END ORDERED
         END IF
      END DO
C$OMP END PARALLEL DO
      PRINT '(15I3)', (LIST(K), K = 1, FOUND)
      END
