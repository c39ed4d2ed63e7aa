C     Every thread keeps its number in the same variable.
      PROGRAM HELLO
      INCLUDE 'omp_lib.h'
      INTEGER ME, SLOT(0:63)
      DATA SLOT /64*0/
C$OMP PARALLEL
      ME = OMP_GET_THREAD_NUM()               ! expect: data-race
      SLOT(ME) = 1                            ! expect: data-race
C$OMP END PARALLEL
      PRINT *, SLOT(0), SLOT(1)
      END
