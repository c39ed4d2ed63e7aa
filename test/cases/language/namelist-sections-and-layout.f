C     NAMELIST input with sections, substrings, comments and null
C     values; the layout of its output; and reading that output back.
      PROGRAM NMLSEC
      INTEGER K(14), M(0:1,3)
      INTEGER*8 BIG
      LOGICAL T, F(3)
      REAL X(7)
      DOUBLE PRECISION D
      COMPLEX Z(2)
      CHARACTER S*6, W(3)*4, LINES(30)*100, MSG*60
      NAMELIST /G/ K, M, BIG, T, F, X, D, Z, S, W
      NAMELIST /H/ N, K, S
      DATA K, M, BIG /21*0/, T, F /4*.FALSE./, X /7*0./, Z /2*(0.,0.)/
      DATA S, W /'......', 3*'....'/
      READ (*, G)
      WRITE (*, G)
      WRITE (LINES, G)
      K(14) = -1
      W(2) = 'lost'
      READ (LINES, G)
      PRINT *, K(14), W, BIG, Z(2)
      DO I = 1, 6
         MSG = ' '
         READ (*, '(A)') LINES(1)
         READ (LINES(1), H, IOSTAT=IOS, IOMSG=MSG)
         PRINT *, IOS, TRIM(MSG)
      END DO
      END
