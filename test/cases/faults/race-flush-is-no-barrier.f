C     The master sets a scale, and the team trusts FLUSH to wait for it.
      PROGRAM SCALES
      INCLUDE 'omp_lib.h'
      INTEGER SCALE, OUT(0:63)
      SCALE = 0
C$OMP PARALLEL
C$OMP MASTER
      SCALE = 5                               ! expect: data-race
C$OMP END MASTER
C$OMP FLUSH
      OUT(OMP_GET_THREAD_NUM()) = 2*SCALE     ! expect: data-race
C$OMP END PARALLEL
      PRINT *, OUT(0), OUT(1)
      END
