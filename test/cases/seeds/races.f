C     Lost updates of a scalar, a double and text, early and late.
      INCLUDE 'omp_lib.h'
      DOUBLE PRECISION D
      CHARACTER*4 S
      DATA N, M, D, S /0, 0, 0D0, '....'/
C$OMP PARALLEL PRIVATE(ME, I, K)
      ME = OMP_GET_THREAD_NUM()
      K = 0
      DO I = 1, 10
        N = N + 1
        D = D + ME
      END DO
      S = S(2:4) // CHAR(48 + ME)
      DO I = 1, 3000
        K = K + M
      END DO
      M = M + 1
C$OMP END PARALLEL
      PRINT '(3(I0,1X),A,1X,I0)', N, NINT(D), M, S,
     & NINT(1D8*OMP_GET_WTIME())
      END
