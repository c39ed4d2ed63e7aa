C     Looks for the largest of some numbers.
      PROGRAM LARGE
      INTEGER A(40), BIG, I
      DO I = 1, 40
         A(I) = MOD(17*I, 43) + I
      END DO
      BIG = 0
C$OMP PARALLEL DO
      DO I = 1, 40
         IF (A(I) .GT. BIG) BIG = A(I)        ! expect: data-race
      END DO
      PRINT *, BIG
      END
