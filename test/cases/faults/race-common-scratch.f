C     Passes an argument to a function through COMMON.
      PROGRAM PASS
      INTEGER X, Y(16), I, CUBE
      COMMON /ARG/ X
C$OMP PARALLEL DO
      DO I = 1, 16
         Y(I) = CUBE(I)
      END DO
      PRINT *, Y
      END

      INTEGER FUNCTION CUBE(K)
      INTEGER X
      COMMON /ARG/ X
      X = K                                   ! expect: data-race
      CUBE = X*X*X                            ! expect: data-race
      END
