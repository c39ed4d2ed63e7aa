C     The NaN of an invalid operation counts as negative.
      DOUBLE PRECISION D
      D = 0
      PRINT *, SIGN(1D0, D/D)
      END
