C     A thread's number is kept in THREADPRIVATE COMMON for later regions.
      PROGRAM KEPT
      INCLUDE 'omp_lib.h'
      INTEGER ME, PART(0:3), I
      COMMON /WHO/ ME
C$OMP THREADPRIVATE(/WHO/)
      DATA PART /4*0/
      CALL OMP_SET_NUM_THREADS(4)
C$OMP PARALLEL
      ME = OMP_GET_THREAD_NUM()
C$OMP END PARALLEL
C$OMP PARALLEL DO
      DO I = 1, 40
         PART(ME) = PART(ME) + I
      END DO
      PRINT '(I6)', PART(0) + PART(1) + PART(2) + PART(3)
      END
