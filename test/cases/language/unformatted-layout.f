C     Unformatted files both ways: the bytes that records become, and
C     the records that bytes become.
      PROGRAM LAYOUT
      INTEGER*1 RAW(1), MADE(34)
      INTEGER*2 SHORT
      DOUBLE PRECISION D
C     The second record is in two subrecords, as a huge one would be.
      DATA MADE /2, 0, 0, 0, 1, 2, 2, 0, 0, 0,
     &  -3, -1, -1, -1, 0, 0, 0, 3, 0, 0, 0,
     &  5, 0, 0, 0, 0, 0, 0, -8, 63, -5, -1, -1, -1/
      OPEN (1, FILE='records', FORM='UNFORMATTED')
      WRITE (1) 1, 2.5, 'ABC', .TRUE.
      WRITE (1)
      WRITE (1) (1D0, -1D0), -2_8, (I, I = 1, 2)
      CLOSE (1)
      CALL DUMP('records')
      OPEN (1, FILE='direct', ACCESS='DIRECT', RECL=6)
      WRITE (1, REC=3) 'XY'
      WRITE (1, REC=1) 258
      CLOSE (1)
      CALL DUMP('direct')
      OPEN (1, FILE='made', ACCESS='STREAM')
      WRITE (1) MADE
      CLOSE (1)
      OPEN (1, FILE='made', FORM='UNFORMATTED')
      READ (1) SHORT
      READ (1) D
      BACKSPACE 1
      BACKSPACE 1
      READ (1) RAW(1)
      PRINT *, SHORT, D, RAW(1)
      END

      SUBROUTINE DUMP(NAME)
      CHARACTER*(*) NAME
      INTEGER*1 RAW(200)
      OPEN (2, FILE=NAME, ACCESS='STREAM')
      INQUIRE (2, SIZE=N)
      READ (2) (RAW(I), I = 1, N)
      PRINT '(20Z3.2)', (RAW(I), I = 1, N)
      CLOSE (2)
      END
