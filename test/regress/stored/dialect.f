      COMMON A(1), B
      DATA N, ZERO /2, 0.0/
C$    PRINT *, 'OPENMP'
D     PRINT *, 'DEBUG'
      A(N) = 4
      OPEN (1, FILE='../outside', STATUS='OLD', IOSTAT=K)
      PRINT '(2F5.1,I3)', B, -ZERO,                                          K
      END
