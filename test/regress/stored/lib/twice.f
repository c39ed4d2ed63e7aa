      FUNCTION TWICE(X)
      TWICE = 2*X
      END
