C     Lesson 11, slow: a correct ORDERED loop that is all but serial.
C
C     With four threads, STATIC gives iterations 1 to 3 to thread 0 and
C     4 to 6 to thread 1. Thread 1 works out number 4, and then stands
C     at the gate, with 5 and 6 not begun, until thread 0 is through.
      PROGRAM TURNS
      IMPLICIT NONE
      INTEGER I

C$OMP PARALLEL DO ORDERED SCHEDULE(STATIC)
      DO I = 1, 12
C        A second's sleep stands in for work, and needs no core.
         CALL SLEEP(1)
C$OMP ORDERED
         PRINT '(A,I3)', 'Result', I
C$OMP END ORDERED
      END DO
C$OMP END PARALLEL DO
      END
