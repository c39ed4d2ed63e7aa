C     Lesson 3, mended: values go into private copies and come out.
C
C     FIRSTPRIVATE starts each copy with the value of the original.
C     LASTPRIVATE gives the original the value from the last iteration,
C     whichever thread ran it, as the serial loop would.
      PROGRAM COPIES
      IMPLICIT NONE
      INTEGER I
      REAL STEP, X, Y(8)

      STEP = 0.25
      X = -1.0
C$OMP PARALLEL DO FIRSTPRIVATE(STEP) LASTPRIVATE(X)
      DO I = 1, 8
         X = STEP*I
         Y(I) = X*X
      END DO
C$OMP END PARALLEL DO
      PRINT '(8F8.4)', Y
      PRINT '(A,F6.2)', 'The last X is', X
      END
