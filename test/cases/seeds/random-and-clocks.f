C     Random numbers, SLEEP, the clocks and the order of output.
      INCLUDE 'omp_lib.h'
      INTEGER V(8)
C$OMP PARALLEL NUM_THREADS(3) PRIVATE(R, ME)
      ME = OMP_GET_THREAD_NUM()
      CALL RANDOM_NUMBER(R)
      IF (R .LT. 0.3) CALL SLEEP(1)
      PRINT '(I0,2(1X,I0))', ME, INT(1000*R), INT(1000*RAND())
C$OMP END PARALLEL
      CALL CPU_TIME(T)
      CALL SYSTEM_CLOCK(K)
      CALL DATE_AND_TIME(VALUES=V)
      PRINT '(F8.6,5(1X,I0))', T, K, V(1), V(7), V(8),
     & NINT(1D8*OMP_GET_WTIME())
      END
