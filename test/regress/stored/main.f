      INCLUDE 'size.h'
      CHARACTER*8 ARG, COLOUR
      READ *, I
      OPEN (1, FILE='data/table.dat', STATUS='OLD')
      READ (1, *) J
      READ (10, *) K
      CALL GETARG(1, ARG)
      CALL GETENV('COLOUR', COLOUR)
      PRINT *, N, I, J, K, ARG, COLOUR
      WRITE (7, *) TWICE(1.5)
      WRITE (8) I, J, K
      STOP 3
      END
