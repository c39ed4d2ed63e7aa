C     Lesson 10, mended: work in parallel, and print in order.
C
C     The ORDERED clause gives the loop a gate. An ORDERED block, even
C     in a called routine, waits at that gate until all the earlier
C     iterations have had their turn. The rest runs in parallel.
      PROGRAM HAIL
      IMPLICIT NONE
      INTEGER I, N, STEPS

C$OMP PARALLEL DO ORDERED SCHEDULE(DYNAMIC) PRIVATE(N, STEPS)
      DO I = 1, 9
C        Halve N if it is even, else triple it and add 1, until it is 1.
         N = I
         STEPS = 0
         DO WHILE (N .NE. 1)
            IF (MOD(N, 2) .EQ. 0) THEN
               N = N/2
            ELSE
               N = 3*N + 1
            END IF
            STEPS = STEPS + 1
         END DO
         CALL REPORT(I, STEPS)
      END DO
C$OMP END PARALLEL DO
      END

      SUBROUTINE REPORT(I, STEPS)
      IMPLICIT NONE
      INTEGER I, STEPS

C$OMP ORDERED
      PRINT '(I2,A,I3,A)', I, ' takes', STEPS, ' steps'
C$OMP END ORDERED
      END
