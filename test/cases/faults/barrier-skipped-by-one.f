C     Thread 0 skips the barrier between filling and reading.
      PROGRAM SKIP
      INCLUDE 'omp_lib.h'
      INTEGER V(0:3), W(0:3), ME
C$OMP PARALLEL NUM_THREADS(4) PRIVATE(ME)
      ME = OMP_GET_THREAD_NUM()
      V(ME) = ME
      IF (ME .NE. 0) THEN
C$OMP BARRIER                                 ! expect: barrier-mismatch
      END IF
      W(ME) = V(MOD(ME+1, 4))
C$OMP END PARALLEL                            ! expect: barrier-mismatch
      PRINT *, W
      END
