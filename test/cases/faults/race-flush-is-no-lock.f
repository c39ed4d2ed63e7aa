C     Counts with FLUSH on both sides of the update, which guards nothing.
      PROGRAM TALLY
      INTEGER N, I
      N = 0
C$OMP PARALLEL DO
      DO I = 1, 20
C$OMP FLUSH(N)
         N = N + 1                            ! expect: data-race
C$OMP FLUSH(N)
      END DO
      PRINT *, N
      END
