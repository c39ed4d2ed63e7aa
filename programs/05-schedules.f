C     Lesson 5: who runs which iteration.
C
C     Each iteration takes longer than the one before, so equal shares
C     of iterations are not equal shares of work. Each row of the output
C     shows the threads that ran iterations 1 to 16.
      PROGRAM DEAL
      IMPLICIT NONE
      INCLUDE 'omp_lib.h'
      INTEGER I, OWNER(16)

C     One block for each thread. The last thread has the most to do.
C$OMP PARALLEL DO SCHEDULE(STATIC)
      DO I = 1, 16
         CALL WORK(2*I)
         OWNER(I) = OMP_GET_THREAD_NUM()
      END DO
      PRINT '(A,16I3)', 'STATIC   ', OWNER

C     Chunks of two, dealt round like cards before the loop starts.
C$OMP PARALLEL DO SCHEDULE(STATIC,2)
      DO I = 1, 16
         CALL WORK(2*I)
         OWNER(I) = OMP_GET_THREAD_NUM()
      END DO
      PRINT '(A,16I3)', 'STATIC,2 ', OWNER

C     A thread takes the next iteration when it is free. This balances
C     best, costs a little at each turn, and differs from run to run.
C$OMP PARALLEL DO SCHEDULE(DYNAMIC)
      DO I = 1, 16
         CALL WORK(2*I)
         OWNER(I) = OMP_GET_THREAD_NUM()
      END DO
      PRINT '(A,16I3)', 'DYNAMIC  ', OWNER
      END

C     Stands in for real work. It goes by the clock, so the timeline
C     looks the same on a machine that has fewer cores than threads.
      SUBROUTINE WORK(MILLIS)
      IMPLICIT NONE
      INCLUDE 'omp_lib.h'
      INTEGER MILLIS
      DOUBLE PRECISION UNTIL

      UNTIL = OMP_GET_WTIME() + MILLIS/1000D0
      DO WHILE (OMP_GET_WTIME() .LT. UNTIL)
      END DO
      END
