C     Lesson 1: a first team.
C
C     A program starts as one thread. At PARALLEL that thread makes a
C     team, and every thread of the team runs the whole region. At END
C     PARALLEL they wait for each other, and only the first goes on.
C
C     Notice that nothing decides which thread prints first.
      PROGRAM HELLO
      IMPLICIT NONE
      INCLUDE 'omp_lib.h'

      PRINT '(A)', 'Before the region: one thread'
C$OMP PARALLEL
      PRINT '(A,I0,A,I0)', 'Hello from thread ', OMP_GET_THREAD_NUM(),
     &   ' of ', OMP_GET_NUM_THREADS()
C$OMP END PARALLEL
      PRINT '(A)', 'After the region: one thread again'
      END
