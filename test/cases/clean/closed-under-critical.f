C     Once the box is marked closed, its owner uses it without CRITICAL.
      PROGRAM SHUT
      INCLUDE 'omp_lib.h'
      INTEGER BOX
      LOGICAL OPEN
      BOX = 0
      OPEN = .TRUE.
C$OMP PARALLEL NUM_THREADS(3)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
C$OMP CRITICAL
         OPEN = .FALSE.
C$OMP END CRITICAL
         BOX = 7
      ELSE
C$OMP CRITICAL
         IF (OPEN) BOX = BOX + 1
C$OMP END CRITICAL
      END IF
C$OMP END PARALLEL
      PRINT '(I3)', BOX
      END
