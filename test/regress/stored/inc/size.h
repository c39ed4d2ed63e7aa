      PARAMETER (N = 9)
