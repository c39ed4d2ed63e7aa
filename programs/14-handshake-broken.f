C     Lesson 14, broken: waiting for a flag without looking again.
C
C     A thread needs only its left neighbour's value, so a barrier for
C     the whole team seems a waste: it waits for a flag instead. But a
C     thread may keep its own view of DONE, in a register for one, and
C     nothing in the waiting loop makes it look at memory again.
      PROGRAM CHAIN
      IMPLICIT NONE
      INCLUDE 'omp_lib.h'
      INTEGER ME, DONE(0:3), VALUE(0:3)
      DATA DONE /4*0/, VALUE /4*0/

C$OMP PARALLEL NUM_THREADS(4) PRIVATE(ME)
      ME = OMP_GET_THREAD_NUM()
      IF (ME .EQ. 0) THEN
         VALUE(ME) = 1
      ELSE
         DO WHILE (DONE(ME - 1) .EQ. 0)
         END DO
         VALUE(ME) = 2*VALUE(ME - 1) + 1
      END IF
      DONE(ME) = 1
C$OMP END PARALLEL
      PRINT '(4I4)', VALUE
      END
