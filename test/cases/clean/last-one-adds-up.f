C     The iteration that finishes last adds up the results of all.
      PROGRAM LAST
      INTEGER R(12), DONE, MINE, I, J, S
      DONE = 0
C$OMP PARALLEL DO PRIVATE(MINE)
      DO I = 1, 12
         R(I) = I*I
C$OMP CRITICAL
         DONE = DONE + 1
         MINE = DONE
C$OMP END CRITICAL
         IF (MINE .EQ. 12) THEN
            S = 0
            DO J = 1, 12
               S = S + R(J)
            END DO
         END IF
      END DO
      PRINT '(I6)', S
      END
