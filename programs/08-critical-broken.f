C     Lesson 8, broken: the update is guarded, and the test is not.
C
C     CRITICAL lets one thread in at a time. But while a thread waits to
C     get in, another may store a larger value, which is then lost.
      PROGRAM PEAK
      IMPLICIT NONE
      INTEGER I, A(8), BEST, AT, EVEN
      DATA A /31, 42, 59, 26, 93, 58, 77, 84/

      BEST = 0
      EVEN = 0
C$OMP PARALLEL DO
      DO I = 1, 8
         IF (A(I) .GT. BEST) THEN
C$OMP CRITICAL
            BEST = A(I)
            AT = I
C$OMP END CRITICAL
         END IF
C$OMP ATOMIC
         EVEN = EVEN + 1 - MOD(A(I), 2)
      END DO
C$OMP END PARALLEL DO
      PRINT '(3(A,I0))', 'Largest: ', BEST, ' at ', AT, '; even: ', EVEN
      END
