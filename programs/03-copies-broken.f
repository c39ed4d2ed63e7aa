C     Lesson 3, broken: a private copy starts empty and ends forgotten.
C
C     PRIVATE makes new variables that only share their names with the
C     originals. So STEP is not 0.25 inside the loop, and the X that is
C     printed after it is not one that the loop computed.
      PROGRAM COPIES
      IMPLICIT NONE
      INTEGER I
      REAL STEP, X, Y(8)

      STEP = 0.25
      X = -1.0
C$OMP PARALLEL DO PRIVATE(STEP, X)
      DO I = 1, 8
         X = STEP*I
         Y(I) = X*X
      END DO
C$OMP END PARALLEL DO
      PRINT '(8F8.4)', Y
      PRINT '(A,F6.2)', 'The last X is', X
      END
