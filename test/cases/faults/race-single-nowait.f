C     One thread picks a step, and the others do not wait for it.
      PROGRAM STEP
      INTEGER H, A(12), I
      H = 0
C$OMP PARALLEL
C$OMP SINGLE
      H = 4                                   ! expect: data-race
C$OMP END SINGLE NOWAIT
C$OMP DO
      DO I = 1, 12
         A(I) = H*I                           ! expect: data-race
      END DO
C$OMP END PARALLEL
      PRINT *, A
      END
