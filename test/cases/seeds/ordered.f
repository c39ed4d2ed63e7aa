C     Who runs each ORDERED block, and how far the others have come.
      INCLUDE 'omp_lib.h'
      INTEGER W(12), AHEAD(12)
      DATA N, W, AHEAD /25*0/
C$OMP PARALLEL DO ORDERED SCHEDULE(DYNAMIC)
      DO I = 1, 12
        N = N + 1
        IF (MOD(I, 5) .NE. 0) THEN
C$OMP ORDERED
          W(I) = OMP_GET_THREAD_NUM()
          AHEAD(I) = N
C$OMP END ORDERED
        END IF
      END DO
      PRINT '(12I1,1X,12Z1,1X,I0)', W, AHEAD,
     & NINT(1D8*OMP_GET_WTIME())
      END
