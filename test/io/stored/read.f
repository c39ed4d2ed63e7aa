C     Reads every value of the files that write.f wrote, to their ends.
      PROGRAM GET
      INTEGER K(5000)
      DOUBLE PRECISION D
      COMPLEX Z
      LOGICAL L
      CHARACTER*5 S
      CHARACTER*4 T
      NAMELIST /STATE/ D, Z, L
      OPEN (1, FILE='formatted-sequential.dat', STATUS='OLD')
      READ (1, '(I5,F8.2,D14.6,L2,1X,A)') N, X, D, L, S
      PRINT *, N, X, D, L, S
      READ (1, '(A)') S
      READ (1, *) N, X, D, Z, L
      PRINT *, S, N, X, D, Z, L
      D = 0
      Z = 0
      L = .FALSE.
      READ (1, STATE)
      READ (1, '(A)') S
      READ (1, '(A)', IOSTAT=N) T
      PRINT *, D, Z, L, S, N
      OPEN (2, FILE='unformatted-sequential.dat', STATUS='OLD',
     &      FORM='UNFORMATTED')
      READ (2) N, X, D, Z, L, S
      PRINT *, N, X, D, Z, L, S
      READ (2)
      READ (2) K
      M = 0
      DO 10 I = 1, 5000
   10 IF (K(I) .EQ. I*I) M = M + 1
      READ (2) N
      READ (2, IOSTAT=J)
      PRINT *, M, N, J
      OPEN (3, FILE='formatted-direct.dat', STATUS='OLD',
     &      FORM='FORMATTED', ACCESS='DIRECT', RECL=12)
      OPEN (4, FILE='unformatted-direct.dat', STATUS='OLD',
     &      ACCESS='DIRECT', RECL=16)
      DO 20 I = 1, 3
         READ (3, '(I4,A)', REC=I) N, S
         READ (4, REC=I) M, D, J
   20 PRINT *, N, S, M, D, J
      READ (3, '(I4)', REC=4, IOSTAT=I) N
      READ (4, REC=4, IOSTAT=J) N
      PRINT *, I .NE. 0, J .NE. 0
      OPEN (7, FILE='big-endian.dat', STATUS='OLD', FORM='UNFORMATTED',
     &      RECL=24, CONVERT='BIG_ENDIAN')
      READ (7) N, D, Z, T
      READ (7, IOSTAT=J)
      PRINT *, N, D, Z, T, J
      OPEN (8, FILE='stream.dat', STATUS='OLD', ACCESS='STREAM')
      READ (8) T, N, D
      READ (8, IOSTAT=J) S
      PRINT *, T, N, D, J
      END
