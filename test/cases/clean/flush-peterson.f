C     Peterson's algorithm guards a count.
      PROGRAM PETER
      INCLUDE 'omp_lib.h'
      INTEGER WANT(0:1), TURN, N, ME, K
      DATA WANT, TURN, N /4*0/
C$OMP PARALLEL NUM_THREADS(2) PRIVATE(ME, K)
      ME = OMP_GET_THREAD_NUM()
      DO K = 1, 3
         WANT(ME) = 1
C$OMP FLUSH
         TURN = 1 - ME
C$OMP FLUSH
         DO WHILE (WANT(1-ME) .EQ. 1 .AND. TURN .NE. ME)
C$OMP FLUSH
         END DO
C$OMP FLUSH
         N = N + 1
C$OMP FLUSH
         WANT(ME) = 0
C$OMP FLUSH
      END DO
C$OMP END PARALLEL
      PRINT '(I4)', N
      END
