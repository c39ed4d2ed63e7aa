C     Release 0.1.0 wrote the .dat files beside this with this program.
      PROGRAM PUT
      INTEGER K(5000)
      DOUBLE PRECISION D
      COMPLEX Z
      LOGICAL L
      NAMELIST /STATE/ D, Z, L
      DATA D, Z, L /-1.25D-30, (1.5, -2.5), .TRUE./
      DO 10 I = 1, 5000
   10 K(I) = I*I
      OPEN (1, FILE='formatted-sequential.dat')
      WRITE (1, '(I5,F8.2,D14.6,L2,1X,A)') 42, 3.25, D, L, 'fixed'
      WRITE (1, '()')
      WRITE (1, *) -7, 0.1, D, Z, L
      WRITE (1, STATE)
      WRITE (1, '(A)') 'last'
      OPEN (2, FILE='unformatted-sequential.dat', FORM='UNFORMATTED')
      WRITE (2) 42, 3.25, D, Z, L, 'bytes'
      WRITE (2)
      WRITE (2) K
      WRITE (2) -1
      OPEN (3, FILE='formatted-direct.dat', FORM='FORMATTED',
     &      ACCESS='DIRECT', RECL=12)
      WRITE (3, '(I4,A)', REC=3) 3, 'three'
      WRITE (3, '(I4,A)', REC=1) 1, 'one', 2, 'two'
      OPEN (4, FILE='unformatted-direct.dat', ACCESS='DIRECT', RECL=16)
      WRITE (4, REC=3) 3, D
      WRITE (4, REC=1) 1, 2*D
      OPEN (7, FILE='big-endian.dat', FORM='UNFORMATTED', RECL=24,
     &      CONVERT='BIG_ENDIAN')
      WRITE (7) 42, D, Z, 'full'
      OPEN (8, FILE='stream.dat', ACCESS='STREAM')
      WRITE (8) 'head', 42, D
      END
