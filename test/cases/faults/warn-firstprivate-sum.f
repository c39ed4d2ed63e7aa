C     Each thread adds into a copy of the total.
      PROGRAM COPIES
      INTEGER S, I
      S = 0
C$OMP PARALLEL DO FIRSTPRIVATE(S)             ! expect: private-value-lost
      DO I = 1, 10
         S = S + I
      END DO
      PRINT *, S
      END
