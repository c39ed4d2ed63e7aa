C     Items are filled outside CRITICAL, and handed over inside it.
      PROGRAM QUEUE
      INCLUDE 'omp_lib.h'
      INTEGER ITEM(12), MADE, TAKEN, MINE, S, K
      MADE = 0
      TAKEN = 0
      S = 0
C$OMP PARALLEL NUM_THREADS(3) PRIVATE(MINE, K) REDUCTION(+:S)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         DO K = 1, 12
            ITEM(K) = K*K
C$OMP CRITICAL
            MADE = MADE + 1
C$OMP END CRITICAL
         END DO
      END IF
      K = 0
      DO WHILE (K .LT. 12)
         MINE = 0
C$OMP CRITICAL
         IF (TAKEN .LT. MADE) THEN
            TAKEN = TAKEN + 1
            MINE = TAKEN
         END IF
         K = TAKEN
C$OMP END CRITICAL
         IF (MINE .GT. 0) S = S + ITEM(MINE)
      END DO
C$OMP END PARALLEL
      PRINT '(I6)', S
      END
