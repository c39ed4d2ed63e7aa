C     Shifts a table one place to the left.
      PROGRAM SHIFT
      INTEGER A(0:30), I
      DO I = 0, 30
         A(I) = I
      END DO
C$OMP PARALLEL DO
      DO I = 0, 29
         A(I) = A(I+1)                        ! expect: data-race
      END DO
      PRINT *, A
      END
