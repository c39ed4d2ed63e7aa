C     Lesson 7, broken: one thread prepares, and the others do not wait.
C
C     MASTER is run by thread 0 alone, and has no barrier at its end.
C     The other threads go straight on, and may use PRICE too early.
      PROGRAM BILL
      IMPLICIT NONE
      INTEGER I, PRICE, COST(8)

      PRICE = 0
C$OMP PARALLEL
C$OMP MASTER
      PRICE = 25
C$OMP END MASTER
C$OMP DO
      DO I = 1, 8
         COST(I) = PRICE*I
      END DO
C$OMP END DO
C$OMP END PARALLEL
      PRINT '(8I5)', COST
      END
