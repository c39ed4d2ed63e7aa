C     Lesson 6, mended: a barrier between writing and reading.
C
C     The first loop keeps its barrier. The second can do without one,
C     since END PARALLEL follows, and that waits for the team anyway.
      PROGRAM MIRROR
      IMPLICIT NONE
      INTEGER I, A(8), B(8)
      DATA A /8*0/

C$OMP PARALLEL
C$OMP DO
      DO I = 1, 8
         A(I) = 10*I
      END DO
C$OMP END DO
C$OMP DO
      DO I = 1, 8
         B(I) = A(9 - I)
      END DO
C$OMP END DO NOWAIT
C$OMP END PARALLEL
      PRINT '(8I4)', B
      END
