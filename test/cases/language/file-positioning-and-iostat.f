C     The endfile record, BACKSPACE, non-advancing transfer, and the
C     IOSTAT numbers and IOMSG texts of common mistakes.
      PROGRAM FILPOS
      CHARACTER M*80, S*6, W(3)*12
      LOGICAL THERE
      OPEN (1, FILE='positioning.tmp', STATUS='REPLACE')
      WRITE (1, '(A)') 'one', 'two', 'three'
      BACKSPACE 1
      BACKSPACE 1
      WRITE (1, '(A,2X)', ADVANCE='NO') 'TWO'
      WRITE (1, '(T2,A)', ADVANCE='NO') '2'
      REWIND 1
      DO I = 1, 4
         M = ' '
         S = ' '
         READ (1, '(T2,A)', IOSTAT=IOS, IOMSG=M) S
         PRINT *, IOS, S, TRIM(M)
      END DO
      BACKSPACE 1
      WRITE (1, *) 3, 4.5
      ENDFILE 1
      ENDFILE (1, IOSTAT=IOS, IOMSG=M)
      PRINT *, IOS, TRIM(M)
      BACKSPACE 1
      BACKSPACE 1
      READ (1, *) I, X
      PRINT *, I, X
      CLOSE (1)
      OPEN (1, FILE='positioning.tmp', ACCESS='APPEND')
      INQUIRE (1, POSITION=W(1), ACTION=W(2), BLANK=W(3), SIZE=N)
      PRINT *, W, N
      WRITE (1, IOSTAT=IOS, IOMSG=M) 1
      PRINT *, IOS, TRIM(M)
      WRITE (1, '(A)', REC=1, IOSTAT=IOS, IOMSG=M) 'x'
      PRINT *, IOS, TRIM(M)
      OPEN (2, FILE='positioning.tmp', STATUS='NEW', IOSTAT=IOS,
     &      IOMSG=M)
      PRINT *, IOS .GT. 0, TRIM(M)
      CLOSE (1, STATUS='DELETE')
      INQUIRE (FILE='positioning.tmp', EXIST=THERE)
      PRINT *, THERE
      OPEN (2, FILE='positioning.tmp', STATUS='OLD', IOSTAT=IOS,
     &      IOMSG=M)
      PRINT *, IOS, TRIM(M)
      S = 'DIRECT'
      OPEN (2, STATUS='SCRATCH', ACCESS=S, IOSTAT=IOS, IOMSG=M)
      PRINT *, IOS, TRIM(M)
      OPEN (2, STATUS='SCRATCH', FORM=S, IOSTAT=IOS, IOMSG=M)
      PRINT *, IOS, TRIM(M)
      BACKSPACE (2, IOSTAT=IOS, IOMSG=M)
      PRINT *, IOS, TRIM(M)

      OPEN (3, STATUS='SCRATCH', ACCESS='DIRECT', RECL=4)
      WRITE (3, REC=2) 7
      READ (3, REC=2, IOSTAT=IOS, IOMSG=M) I, J
      PRINT *, IOS, TRIM(M)
      READ (3, REC=3, IOSTAT=IOS, IOMSG=M) I
      PRINT *, IOS, TRIM(M)
      REWIND (3, IOSTAT=IOS, IOMSG=M)
      PRINT *, IOS, TRIM(M)
      WRITE (3, REC=1, IOSTAT=IOS, IOMSG=M) 1, 2
      PRINT *, IOS, TRIM(M)

      OPEN (NEWUNIT=IU, STATUS='SCRATCH', ACCESS='STREAM')
      WRITE (IU) 'abcdef', 1
      WRITE (IU, POS=3) 'XY'
      READ (IU, POS=1) S, I
      INQUIRE (IU, POS=N)
      READ (IU, IOSTAT=IOS) J
      PRINT *, IU, S, I, N, IOS

      WRITE (*, '(A,3X,$)') 'prompt'
      WRITE (*, '(I2,$)') 1, 2
      WRITE (*, *) 'end'
      END
