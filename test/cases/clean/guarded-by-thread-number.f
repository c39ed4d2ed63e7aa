C     Only thread 0 keeps count of its iterations.
      PROGRAM COUNTS
      INCLUDE 'omp_lib.h'
      INTEGER N, A(20), I
      N = 0
C$OMP PARALLEL DO
      DO I = 1, 20
         A(I) = I
         IF (OMP_GET_THREAD_NUM() .NE. 0) GO TO 10
         N = N + 1
   10    CONTINUE
      END DO
      PRINT '(I4,L2)', A(20), N .LE. 20
      END
