C     What old libraries take for granted, beyond the standard.
      PROGRAM HABITS
      LOGICAL COUNTS, ISPOS
      EXTERNAL SHORT, LONGER, ERF
      INTEGER V(3), LIST(4)
      CHARACTER*2 TWO
      COMMON POOL(1)
      COMMON /CALLS/ NCALLS
      DIMENSION ALIAS(1)
      INTEGER ALIAS
      EQUIVALENCE (ALIAS(1), LIST(1))
      DATA V /1, 2, 3/, LIST /10, 20, 30, 40/
C     Both operands of .AND. and .OR. are evaluated.
      NCALLS = 0
      N = 4
      IF (N .LT. 0 .AND. COUNTS()) PRINT *, 'never'
      IF (N .GT. 0 .OR. COUNTS()) PRINT *, NCALLS
      CALL SRAND(7)
      IF (N .GT. 0 .OR. RAND() .LT. 0.5) PRINT *, IRAND()
C     A subscript that the first operand guards is not an error.
      IF (N .LE. 3 .AND. ISPOS(V(N))) PRINT *, 'never'
C     A solver passes more arguments, or fewer, than the routine has.
      CALL SOLVE(SHORT)
      CALL SOLVE(LONGER)
C     An array of one element stands for all the storage under it.
      CALL FILL
      PRINT *, POOL, POOL(N), ALIAS(N)
C     An intrinsic wins over the program's own, but for EXTERNAL.
      PRINT *, GAMMA(4.0), ERF(4.0)
C     A dummy argument is longer than the actual one.
      CALL FIRST(TWO)
      PRINT *, TWO
      INQUIRE (IOLENGTH=N) V, TWO, (1D0, I = 1, 3)
      PRINT *, N
      N = 0
      READ (TWO(1:N), '(I2)') I
      PRINT *, I
C     The Unix library.
      OPEN (1, FILE='lock')
      CLOSE (1)
      PRINT *, ACCESS('lock', 'rw'), UNLINK('lock'), ACCESS('lock', ' ')
      CALL GETCWD(TWO, I)
      PRINT *, I, GETPID() .GT. 0
      END

      LOGICAL FUNCTION COUNTS()
      CALL TALLY
      COUNTS = .TRUE.
      END

      SUBROUTINE TALLY
      COMMON /CALLS/ NCALLS
      NCALLS = NCALLS + 1
      END

      LOGICAL FUNCTION ISPOS(K)
      SAVE
      LAST = K
      ISPOS = K .GT. 0
      END

      SUBROUTINE SOLVE(F)
      CALL F(1.5, 2, 3)
      END

      SUBROUTINE SHORT(X)
      PRINT *, X
      END

      SUBROUTINE LONGER(X, I, J, RPAR, IPAR)
      DIMENSION RPAR(*), IPAR(*)
      PRINT *, X, I, J
      END

      SUBROUTINE FILL
      COMMON WORK(5)
      DO 10 I = 1, 5
   10 WORK(I) = I
      END

      FUNCTION GAMMA(X)
      GAMMA = -X
      END

      FUNCTION ERF(X)
      ERF = -X
      END

      SUBROUTINE FIRST(S)
      CHARACTER*80 S
      S(1:2) = 'OK'
      END
