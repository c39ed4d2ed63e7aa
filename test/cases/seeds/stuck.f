C     Two CRITICAL names in either order, then a spin with no FLUSH.
      INCLUDE 'omp_lib.h'
      INTEGER X
      X = 0
      N = 0
C$OMP PARALLEL NUM_THREADS(2)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
C$OMP CRITICAL (P)
C$OMP CRITICAL (Q)
        N = N + 1
C$OMP END CRITICAL (Q)
C$OMP END CRITICAL (P)
        X = 1
      ELSE
C$OMP CRITICAL (Q)
C$OMP CRITICAL (P)
        N = 2*N
C$OMP END CRITICAL (P)
C$OMP END CRITICAL (Q)
        DO WHILE (X .EQ. 0)
        END DO
      END IF
C$OMP END PARALLEL
      PRINT '(I0,1X,I0)', N,
     & NINT(1D8*OMP_GET_WTIME())
      END
