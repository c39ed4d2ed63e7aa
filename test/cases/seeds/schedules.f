C     Who gets the chunks, the sections and the SINGLE blocks.
      INCLUDE 'omp_lib.h'
      INTEGER W(30)
      S = 0
C$OMP PARALLEL PRIVATE(ME)
      ME = OMP_GET_THREAD_NUM()
C$OMP DO SCHEDULE(DYNAMIC, 2)
      DO I = 1, 12
        W(I) = ME
      END DO
C$OMP END DO NOWAIT
C$OMP SINGLE
      W(13) = ME
C$OMP END SINGLE NOWAIT
C$OMP DO SCHEDULE(GUIDED) REDUCTION(+:S)
      DO I = 14, 27
        W(I) = ME
        S = S + I*ME
      END DO
C$OMP SECTIONS
C$OMP SECTION
      W(28) = ME
C$OMP SECTION
      W(29) = ME
C$OMP END SECTIONS
C$OMP SINGLE
      W(30) = ME
C$OMP END SINGLE
C$OMP END PARALLEL
      PRINT '(30I1,2(1X,I0))', W, NINT(S),
     & NINT(1D8*OMP_GET_WTIME())
      END
