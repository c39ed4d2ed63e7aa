C     Passes values round a ring, with one barrier to a round.
      PROGRAM RING
      INCLUDE 'omp_lib.h'
      INTEGER V(0:3), ME, T, R
      DATA V /1, 2, 3, 4/
C$OMP PARALLEL NUM_THREADS(4) PRIVATE(ME, T, R)
      ME = OMP_GET_THREAD_NUM()
      DO R = 1, 3
         T = V(MOD(ME+1, 4))                  ! expect: data-race
C$OMP BARRIER
         V(ME) = T + 1                        ! expect: data-race
      END DO
C$OMP END PARALLEL
      PRINT *, V
      END
