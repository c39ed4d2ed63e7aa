C     gfortran needs -fdec-static
      PROGRAM KEEP
      CALL DOWN(2)
      END
      RECURSIVE SUBROUTINE DOWN(N)
      INTEGER, STATIC :: CALLS
      INTEGER MINE, LAST
      AUTOMATIC MINE
      STATIC LAST
      DATA CALLS /0/
      CALLS = CALLS + 1
      MINE = N
      LAST = N
      IF (N .GT. 0) CALL DOWN(N - 1)
      PRINT *, CALLS, MINE, LAST
      END
