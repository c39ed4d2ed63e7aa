C     Lesson 4, broken: all threads add to one total.
C
C     TOTAL = TOTAL + I is a read, an addition and a write. If two
C     threads read before either writes, one addition is lost. The loop
C     is so short that this seldom shows, which makes it dangerous.
      PROGRAM ADD
      IMPLICIT NONE
      INTEGER I, TOTAL

      TOTAL = 0
C$OMP PARALLEL DO
      DO I = 1, 8
         TOTAL = TOTAL + I
      END DO
C$OMP END PARALLEL DO
      PRINT '(A,I0)', 'The total is ', TOTAL
      END
