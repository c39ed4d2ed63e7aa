C     A subroutine reads a private table that only its original has.
      PROGRAM TABLES
      INTEGER W(3), Y(8), I
      DATA W /1, 2, 3/
C$OMP PARALLEL DO PRIVATE(W)
      DO I = 1, 8
         W(1) = I
         CALL TOTAL(W, Y(I))
      END DO
      PRINT *, Y
      END

      SUBROUTINE TOTAL(V, S)
      INTEGER V(3), S
      S = V(1) + V(2)                         ! expect: uninitialized
      END
