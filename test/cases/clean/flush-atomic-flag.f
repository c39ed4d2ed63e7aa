C     A flag goes by ATOMIC, and FLUSH takes the data along.
      PROGRAM ATFLAG
      INCLUDE 'omp_lib.h'
      INTEGER UP, ITEM, SEEN
      UP = 0
C$OMP PARALLEL NUM_THREADS(2) PRIVATE(SEEN)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         ITEM = 42
C$OMP FLUSH
C$OMP ATOMIC WRITE
         UP = 1
      ELSE
   10    CONTINUE
C$OMP ATOMIC READ
         SEEN = UP
         IF (SEEN .EQ. 0) GO TO 10
C$OMP FLUSH
         PRINT '(I4)', ITEM
      END IF
C$OMP END PARALLEL
      END
