C     STEP and REPORT could call each other, but do not, and STEP keeps its
C     locals as under -fno-automatic. DOWN does recur, and has its own M
C     in each call, as without that option.
      DO 10 I = 1, 3
   10 CALL STEP(I)
      CALL DOWN(3)
      END
      SUBROUTINE STEP(I)
      DOUBLE PRECISION SCALE
      LOGICAL ODD
      CHARACTER*5 WORD
      DIMENSION K(2)
      IF (I .EQ. 1) THEN
         N = 5
         K(2) = 7
         WORD = 'first'
         SCALE = 0.5D0
         ODD = .FALSE.
      END IF
      N = N + I
      ODD = .NOT. ODD
      PRINT *, N, SCALE, ODD, K(2), WORD
      IF (I .EQ. 2) RETURN
      IF (I .GT. 9) CALL REPORT
      END
      SUBROUTINE REPORT
      CALL STEP(0)
      END
      SUBROUTINE DOWN(N)
      M = N
      IF (N .GT. 0) CALL AGAIN(N - 1)
      PRINT *, M
      END
      SUBROUTINE AGAIN(N)
      CALL DOWN(N)
      END
