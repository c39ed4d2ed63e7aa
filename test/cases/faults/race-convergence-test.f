C     One thread resets the error while another still tests it.
      PROGRAM RELAX
      REAL ERR, X(16)
      INTEGER I
      DATA X /16*1.0/
      ERR = 99.0
C$OMP PARALLEL
      DO WHILE (ERR .GT. 1.0)                 ! expect: data-race
C$OMP SINGLE
         ERR = 0.0                            ! expect: data-race
C$OMP END SINGLE
C$OMP DO REDUCTION(+:ERR)
         DO I = 1, 16
            X(I) = X(I)/2
            ERR = ERR + X(I)
         END DO
      END DO
C$OMP END PARALLEL
      PRINT *, ERR
      END
