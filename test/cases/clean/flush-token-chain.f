C     A turn passes from thread to thread, and each adds to one number.
      PROGRAM TOKEN
      INCLUDE 'omp_lib.h'
      INTEGER TURN, V, ME, R
      TURN = 0
      V = 0
C$OMP PARALLEL NUM_THREADS(3) PRIVATE(ME, R)
      ME = OMP_GET_THREAD_NUM()
      DO R = 0, 2
         DO WHILE (TURN .NE. 3*R + ME)
C$OMP FLUSH(TURN)
         END DO
C$OMP FLUSH(TURN, V)
         V = 3*V + ME
C$OMP FLUSH(TURN, V)
         TURN = TURN + 1
C$OMP FLUSH(TURN)
      END DO
C$OMP END PARALLEL
      PRINT '(2I8)', TURN, V
      END
