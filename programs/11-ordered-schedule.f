C     Lesson 11, mended: neighbouring iterations on different threads.
C
C     With STATIC,1 the threads work on iterations 1, 2, 3 and 4 at the
C     same time, pass the gate in quick succession, and go on to 5, 6, 7
C     and 8. The output is the same, and so is the amount of work.
      PROGRAM TURNS
      IMPLICIT NONE
      INTEGER I, K
      DOUBLE PRECISION TOTAL

C$OMP PARALLEL DO ORDERED SCHEDULE(STATIC,1) PRIVATE(TOTAL)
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
