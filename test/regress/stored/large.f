      COMMON A(1000000)
      A(1) = 0
      END
