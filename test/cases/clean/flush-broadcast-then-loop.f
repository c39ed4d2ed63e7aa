C     Thread 0 announces a value, which a work-shared loop then uses.
      PROGRAM TELL
      INCLUDE 'omp_lib.h'
      INTEGER V, UP, T, Y(12), I
      UP = 0
C$OMP PARALLEL PRIVATE(T)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         V = 6
C$OMP FLUSH(V, UP)
         UP = 1
C$OMP FLUSH(UP)
      ELSE
         T = 0
         DO WHILE (T .EQ. 0)
C$OMP FLUSH(UP)
            T = UP
         END DO
C$OMP FLUSH(V, UP)
      END IF
C$OMP DO SCHEDULE(DYNAMIC)
      DO I = 1, 12
         Y(I) = V*I
      END DO
C$OMP END PARALLEL
      PRINT '(12I4)', Y
      END
