C     The writer leaves the data out of its list; the reader tests it.
      PROGRAM TESTS
      INCLUDE 'omp_lib.h'
      INTEGER UP, ITEM
      UP = 0
      ITEM = 0
C$OMP PARALLEL NUM_THREADS(2)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         ITEM = 42                            ! expect: missing-flush
C$OMP FLUSH(UP)
         UP = 1
C$OMP FLUSH(UP)
      ELSE
         DO WHILE (UP .EQ. 0)
C$OMP FLUSH(UP)
         END DO
C$OMP FLUSH
         IF (ITEM .NE. 42) PRINT *, 'STALE'
      END IF
C$OMP END PARALLEL
      END
