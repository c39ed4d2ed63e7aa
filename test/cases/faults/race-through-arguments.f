C     Adds into one total by way of a subroutine.
      PROGRAM ADDS
      INTEGER TOTAL, I
      TOTAL = 0
C$OMP PARALLEL DO
      DO I = 1, 30
         CALL ADD(TOTAL, I)
      END DO
      PRINT *, TOTAL
      END

      SUBROUTINE ADD(S, K)
      INTEGER S, K
      S = S + K                               ! expect: data-race
      END
