C     Calls as old programs make them: arguments left out or of another
C     type, arrays behind scalars, and procedures that are never called.
      PROGRAM LOOSE
      INTEGER K(6)
      REAL WORK(8)
      CHARACTER*5 TWICE
      EXTERNAL TWICE, PICK
      DATA K /1, 2, 3, 4, 5, 6/
      CALL MAYBE(0)
      CALL MAYBE(1, 42)
      CALL RELAY(0)
      CALL BEHIND(K(3))
      CALL WIDE(WORK, 4)
      CALL NARROW(WORK(3))
      CALL SOLVE(0, 0)
      CALL TAIL(K(7 - K(1)*K(1) + 1), 0)
      CALL NAMED(TWICE)
      CALL BRANCH(PICK)
      CALL FIRST(K, 3)
      CALL AGAIN
      END

      SUBROUTINE MAYBE(N, M)
      IF (N .GT. 0) PRINT *, 'GIVEN', M
      END

      SUBROUTINE RELAY(N, M)
      CALL MAYBE(N, M)
      END

      SUBROUTINE BEHIND(I)
      CALL TAIL(I, 4)
      END

      SUBROUTINE TAIL(K, N)
      DIMENSION K(1)
      PRINT *, 'TAIL', (K(I), I = 1, N)
      END

      SUBROUTINE WIDE(D, N)
      DOUBLE PRECISION D(N)
      DO 10 I = 1, N
   10 D(I) = I + 0.25D0
      END

      SUBROUTINE NARROW(D)
      DOUBLE PRECISION D(3)
      PRINT *, D
      END

      SUBROUTINE SOLVE(JAC, METHOD)
      EXTERNAL JAC
      IF (METHOD .EQ. 1) CALL JAC
      END

      CHARACTER*(*) FUNCTION TWICE(S)
      CHARACTER*(*) S
      TWICE = S // S
      END

      SUBROUTINE NAMED(F)
      CHARACTER*5 F
      PRINT *, F('ABC'), F('Z') // '|'
      END

      SUBROUTINE PICK(N, *, *)
      RETURN N
      END

      SUBROUTINE BRANCH(SUB)
      CALL SUB(2, *10, *20)
   10 PRINT *, 'FIRST LABEL'
   20 PRINT *, 'SECOND LABEL'
      END

      SUBROUTINE FIRST(K, N)
      DIMENSION K(N)
      PRINT *, K
      ENTRY AGAIN
      PRINT *, 'NO ARGUMENTS NEEDED'
      END
