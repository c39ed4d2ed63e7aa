C     Prints a sum before every thread has added its part.
      PROGRAM EARLY
      INTEGER S, I
      S = 0
C$OMP PARALLEL
C$OMP DO REDUCTION(+:S)                       ! expect: data-race
      DO I = 1, 40
         S = S + I
      END DO
C$OMP END DO NOWAIT
C$OMP MASTER
      PRINT *, S                              ! expect: data-race
C$OMP END MASTER
C$OMP END PARALLEL
      END
