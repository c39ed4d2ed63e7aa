C     Formats numbers in one buffer that all threads use.
      PROGRAM LABELS
      CHARACTER*4 BUF, NAME(12)
      INTEGER I
C$OMP PARALLEL DO
      DO I = 1, 12
         WRITE (BUF, '(I4)') I                ! expect: data-race
         NAME(I) = BUF                        ! expect: data-race
      END DO
      PRINT *, NAME
      END
