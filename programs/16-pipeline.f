C     Lesson 16: a pipeline.
C
C     Three threads are three stages: square, add one, and print. Stage
C     S hands an item on through BOX(S), and FULL(S) says whose turn it
C     is at that box. All stages work at once, each on another item.
      PROGRAM STAGES
      IMPLICIT NONE
      INCLUDE 'omp_lib.h'
      INTEGER BOX(2), FULL(2), STAGE, K, ITEM
      DATA FULL /2*0/

C$OMP PARALLEL NUM_THREADS(3) PRIVATE(STAGE, K, ITEM)
      STAGE = OMP_GET_THREAD_NUM() + 1
      DO K = 1, 6
         IF (STAGE .GT. 1) THEN
            CALL AWAIT(FULL(STAGE - 1), 1)
            ITEM = BOX(STAGE - 1)
            CALL NOTIFY(FULL(STAGE - 1), 0)
         END IF

         IF (STAGE .EQ. 1) ITEM = K*K
         IF (STAGE .EQ. 2) ITEM = ITEM + 1
         IF (STAGE .EQ. 3) PRINT '(2(A,I0))', 'Item ', K, ' is ', ITEM

         IF (STAGE .LT. 3) THEN
            CALL AWAIT(FULL(STAGE), 0)
            BOX(STAGE) = ITEM
            CALL NOTIFY(FULL(STAGE), 1)
         END IF
      END DO
C$OMP END PARALLEL
      END

C     The two halves of lesson 14's handshake. A FLUSH with no list also
C     covers the caller's BOX, which these routines cannot name.
      SUBROUTINE AWAIT(FLAG, STATE)
      IMPLICIT NONE
      INTEGER FLAG, STATE

      DO WHILE (FLAG .NE. STATE)
C$OMP FLUSH
      END DO
C$OMP FLUSH
      END

      SUBROUTINE NOTIFY(FLAG, STATE)
      IMPLICIT NONE
      INTEGER FLAG, STATE

C$OMP FLUSH
      FLAG = STATE
C$OMP FLUSH
      END
