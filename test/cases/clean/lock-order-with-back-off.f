C     The second lock is only tried, so the two orders cannot jam.
      PROGRAM POLITE
      INCLUDE 'omp_lib.h'
      INTEGER*8 L(0:1)
      INTEGER N, I, K
      N = 0
      CALL OMP_INIT_LOCK(L(0))
      CALL OMP_INIT_LOCK(L(1))
C$OMP PARALLEL DO PRIVATE(K)
      DO I = 1, 8
         K = MOD(I, 2)
   10    CALL OMP_SET_LOCK(L(K))
         IF (.NOT. OMP_TEST_LOCK(L(1-K))) THEN
            CALL OMP_UNSET_LOCK(L(K))
            GO TO 10
         END IF
         N = N + I
         CALL OMP_UNSET_LOCK(L(1-K))
         CALL OMP_UNSET_LOCK(L(K))
      END DO
      PRINT '(I3)', N
      END
