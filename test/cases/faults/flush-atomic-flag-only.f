C     ATOMIC hands over the flag, and nothing hands over the data.
      PROGRAM ATFLAG
      INCLUDE 'omp_lib.h'
      INTEGER UP, ITEM, SEEN
      UP = 0
      ITEM = 0
C$OMP PARALLEL NUM_THREADS(2) PRIVATE(SEEN)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         ITEM = 42                            ! expect: missing-flush
C$OMP ATOMIC WRITE
         UP = 1
      ELSE
         SEEN = 0
         DO WHILE (SEEN .EQ. 0)
C$OMP ATOMIC READ
            SEEN = UP
         END DO
         PRINT *, ITEM                        ! expect: missing-flush
      END IF
C$OMP END PARALLEL
      END
