      PRINT *, (I, I = 1, 1000)
      END
