C     Counts the remainders of some squares.
      PROGRAM HIST
      INTEGER BIN(0:6), I, K
      DATA BIN /7*0/
C$OMP PARALLEL DO PRIVATE(K)
      DO I = 1, 50
         K = MOD(I*I, 7)
         BIN(K) = BIN(K) + 1                  ! expect: data-race
      END DO
      PRINT *, BIN
      END
