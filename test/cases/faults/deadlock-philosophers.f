C     Five diners each take the left fork and then the right.
      PROGRAM DINE
      INCLUDE 'omp_lib.h'
      INTEGER*8 FORK(5)
      INTEGER MEALS(5), I
      DO I = 1, 5
         CALL OMP_INIT_LOCK(FORK(I))
      END DO
C$OMP PARALLEL DO
      DO I = 1, 5
         CALL OMP_SET_LOCK(FORK(I))
         CALL OMP_SET_LOCK(FORK(MOD(I,5)+1))  ! expect: deadlock
         MEALS(I) = 1
         CALL OMP_UNSET_LOCK(FORK(MOD(I,5)+1))
         CALL OMP_UNSET_LOCK(FORK(I))
      END DO
      PRINT *, MEALS
      END
