C     Lesson 6, broken: the second loop starts before the first is done.
C
C     A DO ends with a barrier, at which each thread waits for all the
C     others. NOWAIT removes it. But the second loop reads elements of
C     A that another thread may not have written yet.
      PROGRAM MIRROR
      IMPLICIT NONE
      INTEGER I, A(8), B(8)
      DATA A /8*0/

C$OMP PARALLEL
C$OMP DO
      DO I = 1, 8
         A(I) = 10*I
      END DO
C$OMP END DO NOWAIT
C$OMP DO
      DO I = 1, 8
         B(I) = A(9 - I)
      END DO
C$OMP END DO
C$OMP END PARALLEL
      PRINT '(8I4)', B
      END
