C     gfortran refuses <N>, Q, ENCODE and DISPOSE; the output is what
C     DEC's manual describes.
      PROGRAM VARY
      INTEGER W(3), A(3), BUF(3)
      CHARACTER*12 LINE
      COMPLEX Z
      LOGICAL THERE
      DATA W /2, 4, 6/, A /1, 2, 3/, Z /(1.5, 2.5)/
      WRITE (*,10) (A(I), I = 1, 3)
   10 FORMAT (3I<W(I)>)
      N = 0
      LINE = ' 2 7 8 9'
      READ (LINE,20) N, (A(I), I = 1, N), LEFT
   20 FORMAT (I2, <N>I2, Q)
      WRITE (*,'(''<N>'', <N+1>(I2, <N>X), 3H<1>, I2)') A, LEFT
      WRITE (*,'(<N-2>(I9, 1X), <N-2>I9, <N>F<N*3>.<N-1>, T<N*8>, A)')
     &   Z, '|'
      WRITE (*,'(-<N>P, F6.3, Q, <N>(''.''), <W(N+9)>I2)') 150.0, N
      WRITE (*,'(<N-2>I2)', IOSTAT=K) N
      WRITE (*,'(L2)') K .GT. 0
      ENCODE (8, '(2I4)', BUF(2)) 12, 34
      DECODE (7, 30, BUF(2), ERR=40) I, J
   30 FORMAT (BZ, I4, I3)
      WRITE (*,'(2I4)') I, J
      ENCODE (3, '(I4)', LINE, IOSTAT=K) 1
      WRITE (*,'(L2)') K .NE. 0
   40 OPEN (3, NAME='vary.tmp', TYPE='NEW', DISPOSE='DELETE',
     &      RECORDSIZE=80, BLOCKSIZE=512, RECORDTYPE='VARIABLE')
      CLOSE (3)
      INQUIRE (FILE='vary.tmp', EXIST=THERE)
      WRITE (*,'(L2)') THERE
      END
