C     Thread 0 sets a rate and thread 1 uses it. Each signs in between,
C     which orders the two only by luck.
      PROGRAM LUCKY
      INCLUDE 'omp_lib.h'
      INTEGER RATE, SEEN, COST, K, S
      RATE = 1
      SEEN = 0
C$OMP PARALLEL NUM_THREADS(2) PRIVATE(K, S)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) RATE = 7 ! expect: data-race
      S = 0
      DO K = 1, 20000*OMP_GET_THREAD_NUM()
         S = S + MOD(K, 3)
      END DO
C$OMP CRITICAL
      SEEN = SEEN + 1
C$OMP END CRITICAL
      IF (OMP_GET_THREAD_NUM() .EQ. 1) COST = RATE*S ! expect: data-race
C$OMP END PARALLEL
      PRINT *, COST, SEEN
      END
