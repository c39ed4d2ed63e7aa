C     Inner teams of different outer threads fill the same row.
      PROGRAM ROWS
      INCLUDE 'omp_lib.h'
      INTEGER ROW(6), I, J
      CALL OMP_SET_NESTED(.TRUE.)
C$OMP PARALLEL DO NUM_THREADS(2)
      DO I = 1, 2
C$OMP PARALLEL DO NUM_THREADS(2)
         DO J = 1, 6
            ROW(J) = I*J                      ! expect: data-race
         END DO
      END DO
      PRINT *, ROW
      END
