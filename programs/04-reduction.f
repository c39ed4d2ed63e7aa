C     Lesson 4, mended: each thread adds to a total of its own.
C
C     REDUCTION gives each thread a private TOTAL that starts at 0, and
C     adds them all to the original at the end. It also works with *,
C     MAX, MIN, .AND., .OR. and the bit functions.
      PROGRAM ADD
      IMPLICIT NONE
      INTEGER I, TOTAL

      TOTAL = 0
C$OMP PARALLEL DO REDUCTION(+:TOTAL)
      DO I = 1, 8
         TOTAL = TOTAL + I
      END DO
C$OMP END PARALLEL DO
      PRINT '(A,I0)', 'The total is ', TOTAL
      END
