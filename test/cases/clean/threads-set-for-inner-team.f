C     A team size that is set inside a region serves a nested one.
      PROGRAM INNER
      INCLUDE 'omp_lib.h'
      INTEGER N
      N = 0
      CALL OMP_SET_NESTED(.TRUE.)
C$OMP PARALLEL NUM_THREADS(2)
      CALL OMP_SET_NUM_THREADS(3)
C$OMP PARALLEL
C$OMP CRITICAL
      N = N + 1
C$OMP END CRITICAL
C$OMP END PARALLEL
C$OMP END PARALLEL
      PRINT '(I3)', N
      END
