C     The master sets a value that a SINGLE block then prints.
      PROGRAM WHO
      INTEGER V
      V = 0
C$OMP PARALLEL
C$OMP MASTER
      V = 9                                   ! expect: data-race
C$OMP END MASTER
C$OMP SINGLE
      PRINT *, V                              ! expect: data-race
C$OMP END SINGLE
C$OMP END PARALLEL
      END
