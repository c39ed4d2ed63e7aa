C     Lesson 8, mended: the test and the update are one step.
C
C     Use CRITICAL when several statements belong together, like the
C     test and the two stores here. For one update of one variable,
C     ATOMIC is enough, and is cheaper.
      PROGRAM PEAK
      IMPLICIT NONE
      INTEGER I, A(8), BEST, AT, EVEN
      DATA A /31, 42, 59, 26, 93, 58, 77, 84/

      BEST = 0
      EVEN = 0
C$OMP PARALLEL DO
      DO I = 1, 8
C$OMP CRITICAL
         IF (A(I) .GT. BEST) THEN
            BEST = A(I)
            AT = I
         END IF
C$OMP END CRITICAL
C$OMP ATOMIC
         EVEN = EVEN + 1 - MOD(A(I), 2)
      END DO
C$OMP END PARALLEL DO
      PRINT '(3(A,I0))', 'Largest: ', BEST, ' at ', AT, '; even: ', EVEN
      END
