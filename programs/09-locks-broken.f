C     Lesson 9, broken: two locks, taken in opposite orders.
C
C     Each account has a lock, and a payment takes the payer's and then
C     the payee's. The two SECTIONs run at once. If each gets its first
C     lock, each waits for ever for its second: a deadlock.
      PROGRAM BANK
      IMPLICIT NONE
      INCLUDE 'omp_lib.h'
      INTEGER (OMP_LOCK_KIND) LOCK(2)
      INTEGER MONEY(2)
      DATA MONEY /100, 100/

      CALL OMP_INIT_LOCK(LOCK(1))
      CALL OMP_INIT_LOCK(LOCK(2))
C$OMP PARALLEL SECTIONS NUM_THREADS(2)
C$OMP SECTION
      CALL PAY(1, 2, 30, MONEY, LOCK)
C$OMP SECTION
      CALL PAY(2, 1, 5, MONEY, LOCK)
C$OMP END PARALLEL SECTIONS
      CALL OMP_DESTROY_LOCK(LOCK(1))
      CALL OMP_DESTROY_LOCK(LOCK(2))
      PRINT '(A,2I5)', 'Balances:', MONEY
      END

      SUBROUTINE PAY(FROM, TO, AMOUNT, MONEY, LOCK)
      IMPLICIT NONE
      INCLUDE 'omp_lib.h'
      INTEGER (OMP_LOCK_KIND) LOCK(2)
      INTEGER FROM, TO, AMOUNT, MONEY(2)

      CALL OMP_SET_LOCK(LOCK(FROM))
      CALL OMP_SET_LOCK(LOCK(TO))
      MONEY(FROM) = MONEY(FROM) - AMOUNT
      MONEY(TO) = MONEY(TO) + AMOUNT
      CALL OMP_UNSET_LOCK(LOCK(TO))
      CALL OMP_UNSET_LOCK(LOCK(FROM))
      END
