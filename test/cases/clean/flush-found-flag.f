C     A search stops looking once any thread has found a multiple of 7.
      PROGRAM SEEK
      INTEGER I
      LOGICAL FOUND
      FOUND = .FALSE.
C$OMP PARALLEL DO
      DO I = 1, 60
C$OMP FLUSH(FOUND)
         IF (.NOT. FOUND) THEN
            IF (MOD(I, 7) .EQ. 0) THEN
               FOUND = .TRUE.
C$OMP FLUSH(FOUND)
            END IF
         END IF
      END DO
      PRINT '(L2)', FOUND
      END
