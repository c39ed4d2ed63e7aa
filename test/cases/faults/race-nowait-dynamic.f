C     The second loop uses the first one's entries, on whichever thread.
      PROGRAM DYN
      INTEGER A(24), B(24), I
C$OMP PARALLEL
C$OMP DO SCHEDULE(DYNAMIC)
      DO I = 1, 24
         A(I) = I*I                           ! expect: data-race
      END DO
C$OMP END DO NOWAIT
C$OMP DO SCHEDULE(DYNAMIC)
      DO I = 1, 24
         B(I) = A(I) + 1                      ! expect: data-race
      END DO
C$OMP END PARALLEL
      PRINT *, B
      END
