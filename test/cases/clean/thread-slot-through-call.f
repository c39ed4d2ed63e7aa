C     Each thread adds into its own column, which a subroutine is handed.
      PROGRAM COLS
      INCLUDE 'omp_lib.h'
      INTEGER W(3,0:255), I, S
      DATA W /768*0/
C$OMP PARALLEL DO SCHEDULE(DYNAMIC)
      DO I = 1, 30
         CALL ADD(W(1,OMP_GET_THREAD_NUM()), I)
      END DO
      S = 0
      DO I = 0, 255
         S = S + W(1,I) + W(3,I)
      END DO
      PRINT '(I6)', S
      END

      SUBROUTINE ADD(V, K)
      INTEGER V(3), K, J
      DO J = 1, 3
         V(J) = V(J) + J*K
      END DO
      END
