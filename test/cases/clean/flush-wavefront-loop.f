C     Each iteration waits for the flag of the one before it.
      PROGRAM WAVE
      INTEGER A(0:12), I
      LOGICAL DONE(0:12)
      DATA A /13*1/, DONE /.TRUE., 12*.FALSE./
C$OMP PARALLEL DO SCHEDULE(STATIC,1)
      DO I = 1, 12
         CALL AWAIT(DONE(I-1))
         A(I) = A(I-1) + I
C$OMP FLUSH
         DONE(I) = .TRUE.
C$OMP FLUSH
      END DO
      PRINT '(13I4)', A
      END

      SUBROUTINE AWAIT(FLAG)
      LOGICAL FLAG, ISUP
      DO WHILE (.NOT. ISUP(FLAG))
C$OMP FLUSH(FLAG)
      END DO
C$OMP FLUSH
      END

      LOGICAL FUNCTION ISUP(FLAG)
      LOGICAL FLAG
      ISUP = FLAG
      END
