C     Lesson 11, slow: a correct ORDERED loop that is all but serial.
C
C     With four threads, STATIC gives iterations 1 to 4 to thread 0 and
C     5 to 8 to thread 1. Thread 1 works out number 5, and then stands
C     at the gate, with 6, 7 and 8 not begun, until thread 0 is through.
      PROGRAM TURNS
      IMPLICIT NONE
      INTEGER I, K
      DOUBLE PRECISION TOTAL

C$OMP PARALLEL DO ORDERED SCHEDULE(STATIC) PRIVATE(TOTAL)
      DO I = 1, 16
         TOTAL = 0
         DO K = 1, 5000
            TOTAL = TOTAL + SQRT(DBLE(I + K))
         END DO
C$OMP ORDERED
         PRINT '(I3,F12.2)', I, TOTAL
C$OMP END ORDERED
      END DO
C$OMP END PARALLEL DO
      END
