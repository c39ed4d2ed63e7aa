   10 N = N + 1
      GO TO 10
      END
