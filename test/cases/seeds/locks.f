C     The order at a lock, a tested lock, a CRITICAL and an ATOMIC.
      INCLUDE 'omp_lib.h'
      INTEGER L, A, B, C, TRIES
      DATA A, B, C, TRIES /4*0/
      CALL OMP_INIT_LOCK(L)
C$OMP PARALLEL PRIVATE(ME)
      ME = OMP_GET_THREAD_NUM() + 1
      CALL OMP_SET_LOCK(L)
      A = 10*A + ME
      CALL OMP_UNSET_LOCK(L)
      DO WHILE (.NOT. OMP_TEST_LOCK(L))
C$OMP ATOMIC
        TRIES = TRIES + 1
      END DO
      B = 10*B + ME
      CALL OMP_UNSET_LOCK(L)
C$OMP CRITICAL
      C = 10*C + ME
C$OMP END CRITICAL
C$OMP END PARALLEL
      PRINT '(4(I0,1X),I0)', A, B, C, TRIES,
     & NINT(1D8*OMP_GET_WTIME())
      END
