C     The reader flushes only the flag before it takes the data.
      PROGRAM TAKES
      INCLUDE 'omp_lib.h'
      INTEGER UP, BOX(3), K
      DATA UP, BOX /4*0/
C$OMP PARALLEL NUM_THREADS(2) PRIVATE(K)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         DO K = 1, 3
            BOX(K) = 10*K
         END DO
C$OMP FLUSH
         UP = 1
C$OMP FLUSH
      ELSE
   10    CONTINUE
C$OMP FLUSH(UP)
         IF (UP .EQ. 0) GO TO 10
         PRINT *, BOX(1) + BOX(2) + BOX(3)    ! expect: missing-flush
      END IF
C$OMP END PARALLEL
      END
