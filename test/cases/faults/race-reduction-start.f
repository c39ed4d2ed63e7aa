C     The master clears a sum while the others may have begun to add.
      PROGRAM CLEAR
      INTEGER S, I
      S = 99
C$OMP PARALLEL
C$OMP MASTER
      S = 0                                   ! expect: data-race
C$OMP END MASTER
C$OMP DO REDUCTION(+:S)                       ! expect: data-race
      DO I = 1, 40
         S = S + I
      END DO
C$OMP END PARALLEL
      PRINT *, S
      END
