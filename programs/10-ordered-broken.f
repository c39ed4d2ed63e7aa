C     Lesson 10, broken: an ORDERED block in a loop that keeps no order.
C
C     The block in REPORT binds to the loop from which it is called,
C     and that loop's directive lacks the ORDERED clause. A compiler
C     sees one routine at a time, and so cannot tell.
      PROGRAM HAIL
      IMPLICIT NONE
      INTEGER I, N, STEPS

C$OMP PARALLEL DO SCHEDULE(DYNAMIC) PRIVATE(N, STEPS)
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
