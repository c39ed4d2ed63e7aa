C     Smooths the columns of a matrix through one work array.
      PROGRAM SMOOTH
      REAL A(8,12), W(8)
      INTEGER I, J
      DATA A /96*1.5/
C$OMP PARALLEL DO
      DO J = 1, 12
         DO I = 1, 8
            W(I) = A(I,J)*J                   ! expect: data-race
         END DO
         DO I = 2, 8
            A(I,J) = W(I) + W(I-1)            ! expect: data-race
         END DO
      END DO
      PRINT *, A(8,3), A(8,12)
      END
