C     Lesson 11, mended: neighbouring iterations on different threads.
C
C     With STATIC,1 the threads work on iterations 1, 2, 3 and 4 at the
C     same time, pass the gate in quick succession, and go on to 5, 6, 7
C     and 8. The output is the same, and so is the amount of work.
      PROGRAM TURNS
      IMPLICIT NONE
      INTEGER I

C$OMP PARALLEL DO ORDERED SCHEDULE(STATIC,1)
      DO I = 1, 12
C        A second's sleep stands in for work, and needs no core.
         CALL SLEEP(1)
C$OMP ORDERED
         PRINT '(A,I3)', 'Result', I
C$OMP END ORDERED
      END DO
C$OMP END PARALLEL DO
      END
