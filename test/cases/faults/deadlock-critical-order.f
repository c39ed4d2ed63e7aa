C     Two named sections are nested in one order here, another there.
      PROGRAM NESTS
      INTEGER A, B, I
      A = 0
      B = 0
C$OMP PARALLEL DO
      DO I = 1, 40
         IF (I .EQ. 1) THEN
C$OMP CRITICAL (ONE)
C$OMP CRITICAL (TWO)                          ! expect: deadlock
            A = A + B
C$OMP END CRITICAL (TWO)
C$OMP END CRITICAL (ONE)
         ELSE IF (I .EQ. 2) THEN
C$OMP CRITICAL (TWO)
C$OMP CRITICAL (ONE)                          ! expect: deadlock
            B = B + A
C$OMP END CRITICAL (ONE)
C$OMP END CRITICAL (TWO)
         END IF
      END DO
      PRINT *, A, B
      END
