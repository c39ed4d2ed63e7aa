C     A barrier made of an ATOMIC count, before a loop uses all the parts.
      PROGRAM OWNBAR
      INCLUDE 'omp_lib.h'
      INTEGER PART(0:3), HERE, Y(8), I
      HERE = 0
C$OMP PARALLEL NUM_THREADS(4)
      PART(OMP_GET_THREAD_NUM()) = OMP_GET_THREAD_NUM() + 1
C$OMP FLUSH
C$OMP ATOMIC
      HERE = HERE + 1
      DO WHILE (HERE .LT. 4)
C$OMP FLUSH(HERE)
      END DO
C$OMP FLUSH
C$OMP DO
      DO I = 1, 8
         Y(I) = I*(PART(0) + PART(1) + PART(2) + PART(3))
      END DO
C$OMP END PARALLEL
      PRINT '(8I4)', Y
      END
