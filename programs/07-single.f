C     Lesson 7, mended: the team waits for the thread that prepares.
C
C     SINGLE is run by whichever thread comes first, and ends with a
C     barrier. MASTER followed by C$OMP BARRIER would do as well.
      PROGRAM BILL
      IMPLICIT NONE
      INTEGER I, PRICE, COST(8)

      PRICE = 0
C$OMP PARALLEL
C$OMP SINGLE
      PRICE = 25
C$OMP END SINGLE
C$OMP DO
      DO I = 1, 8
         COST(I) = PRICE*I
      END DO
C$OMP END DO
C$OMP END PARALLEL
      PRINT '(8I5)', COST
      END
