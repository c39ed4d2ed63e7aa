C     Two locks are taken in one order, and after a barrier in the other.
      PROGRAM PHASES
      INCLUDE 'omp_lib.h'
      INTEGER*8 LA, LB
      INTEGER N
      N = 0
      CALL OMP_INIT_LOCK(LA)
      CALL OMP_INIT_LOCK(LB)
C$OMP PARALLEL NUM_THREADS(3)
      CALL BOTH(LA, LB, N)
C$OMP BARRIER
      CALL BOTH(LB, LA, N)
C$OMP END PARALLEL
      PRINT '(I3)', N
      END

      SUBROUTINE BOTH(FIRST, SECOND, N)
      INTEGER*8 FIRST, SECOND
      CALL OMP_SET_LOCK(FIRST)
      CALL OMP_SET_LOCK(SECOND)
      N = N + 1
      CALL OMP_UNSET_LOCK(SECOND)
      CALL OMP_UNSET_LOCK(FIRST)
      END
