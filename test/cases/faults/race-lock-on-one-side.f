C     Deposits take the lock, and withdrawals forget it.
      PROGRAM BANK
      INCLUDE 'omp_lib.h'
      INTEGER*8 L
      INTEGER CASH, I
      CASH = 0
      CALL OMP_INIT_LOCK(L)
C$OMP PARALLEL DO
      DO I = 1, 24
         IF (I .NE. 2) THEN
            CALL OMP_SET_LOCK(L)
            CASH = CASH + I                   ! expect: data-race
            CALL OMP_UNSET_LOCK(L)
         ELSE
            CASH = CASH - 5                   ! expect: data-race
         END IF
      END DO
      PRINT *, CASH
      END
