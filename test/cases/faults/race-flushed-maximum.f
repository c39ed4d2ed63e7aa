C     Keeps the best score, with FLUSH where CRITICAL should be.
      PROGRAM BEST
      INTEGER TOP, I
      TOP = 0
C$OMP PARALLEL DO
      DO I = 1, 20
C$OMP FLUSH
         IF (3*I .GT. TOP) TOP = 3*I          ! expect: data-race
C$OMP FLUSH
      END DO
      PRINT *, TOP
      END
