C     Lesson 5: who runs which iteration.
C
C     Iteration I takes I units of work, so equal shares of iterations
C     are not equal shares of work. Each row shows the thread that ran
C     iterations 1 to 16.
      PROGRAM DEAL
      IMPLICIT NONE
      INTEGER I, OWNER(16)
      DOUBLE PRECISION ROOTS(16)

C     One block for each thread. The last thread has the most to do.
C$OMP PARALLEL DO SCHEDULE(STATIC)
      DO I = 1, 16
         CALL WORK(I, OWNER(I), ROOTS(I))
      END DO
      PRINT '(A,16I3)', 'STATIC   ', OWNER

C     Chunks of two, dealt round like cards before the loop starts.
C$OMP PARALLEL DO SCHEDULE(STATIC,2)
      DO I = 1, 16
         CALL WORK(I, OWNER(I), ROOTS(I))
      END DO
      PRINT '(A,16I3)', 'STATIC,2 ', OWNER

C     A thread takes the next iteration when it is free. This balances
C     best, costs a little at each turn, and differs from run to run.
C$OMP PARALLEL DO SCHEDULE(DYNAMIC)
      DO I = 1, 16
         CALL WORK(I, OWNER(I), ROOTS(I))
      END DO
      PRINT '(A,16I3)', 'DYNAMIC  ', OWNER
      END

C     The local variables of a called routine, like K, are private.
      SUBROUTINE WORK(UNITS, WHO, TOTAL)
      IMPLICIT NONE
      INCLUDE 'omp_lib.h'
      INTEGER UNITS, WHO, K
      DOUBLE PRECISION TOTAL

      WHO = OMP_GET_THREAD_NUM()
      TOTAL = 0
      DO K = 1, 500*UNITS
         TOTAL = TOTAL + SQRT(DBLE(K))
      END DO
      END
