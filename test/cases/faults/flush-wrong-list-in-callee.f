C     A subroutine waits for a flag, and flushes the data instead.
      PROGRAM WRONG
      INCLUDE 'omp_lib.h'
      LOGICAL UP
      INTEGER ITEM
      UP = .FALSE.
C$OMP PARALLEL NUM_THREADS(2)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         ITEM = 5
C$OMP FLUSH
         UP = .TRUE.
C$OMP FLUSH
      ELSE
         CALL AWAIT(UP, ITEM)
      END IF
C$OMP END PARALLEL
      END

      SUBROUTINE AWAIT(FLAG, V)
      LOGICAL FLAG
      INTEGER V
      DO WHILE (.NOT. FLAG)                   ! expect: missing-flush
C$OMP FLUSH(V)
      END DO
C$OMP FLUSH
      PRINT *, V
      END
