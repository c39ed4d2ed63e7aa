C     Whichever iteration comes first makes a table that all then read.
      PROGRAM LAZY
      INTEGER T(5), Y(20), I, J
      LOGICAL MADE
      MADE = .FALSE.
C$OMP PARALLEL DO
      DO I = 1, 20
C$OMP CRITICAL
         IF (.NOT. MADE) THEN
            DO J = 1, 5
               T(J) = J*J
            END DO
            MADE = .TRUE.
         END IF
C$OMP END CRITICAL
         Y(I) = T(MOD(I, 5) + 1)
      END DO
      PRINT '(20I3)', Y
      END
