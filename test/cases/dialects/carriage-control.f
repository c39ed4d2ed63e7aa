C     gfortran needs -fdec
      PROGRAM PAPER
      CHARACTER*8 HOW
      OPEN (3, FILE='paper.tmp', CARRIAGECONTROL='FORTRAN')
      WRITE (3,'(A)') ' a', '0b', '1c', '+d', '$e', 'xf'
      INQUIRE (3, CARRIAGECONTROL=HOW)
      PRINT *, HOW
      CALL SHOW
      OPEN (3, FILE='paper.tmp', CARRIAGECONTROL='NONE')
      WRITE (3,'(A)') ' a', '0b'
      CALL SHOW
      END
      SUBROUTINE SHOW
      BYTE B
      CLOSE (3)
      OPEN (3, FILE='paper.tmp', ACCESS='STREAM')
   10 READ (3, END=20) B
      WRITE (*,'(I4,$)') B
      GO TO 10
   20 CLOSE (3, STATUS='DELETE')
      WRITE (*,*)
      END
