      INCLUDE 'omp_lib.h'
C$OMP PARALLEL DO SCHEDULE(DYNAMIC)
      DO 10 I = 1, 6
   10 PRINT *, 'ITEM', I
      CALL RANDOM_NUMBER(X)
      PRINT *, 'LUCK', INT(1E6*X)
      N = OMP_GET_MAX_THREADS()
      PRINT *, 0.1*N, 1000.0 + N
      END
