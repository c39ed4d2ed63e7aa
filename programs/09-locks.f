C     Lesson 9, mended: every thread takes the locks in the same order.
C
C     The lower account is locked first, whoever pays. A thread that
C     holds the higher lock waits for nothing, so no circle can form.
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

      CALL OMP_SET_LOCK(LOCK(MIN(FROM, TO)))
      CALL OMP_SET_LOCK(LOCK(MAX(FROM, TO)))
      MONEY(FROM) = MONEY(FROM) - AMOUNT
      MONEY(TO) = MONEY(TO) + AMOUNT
      CALL OMP_UNSET_LOCK(LOCK(TO))
      CALL OMP_UNSET_LOCK(LOCK(FROM))
      END
