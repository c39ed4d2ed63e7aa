C     Lesson 15, mended: the data and the flag in one list.
C
C     On each side, the FLUSH that stands between the letter and the
C     flag names both. Two FLUSHes of one name each would not do, since
C     flushes that have no variable in common may change places.
      PROGRAM POST
      IMPLICIT NONE
      INCLUDE 'omp_lib.h'
      INTEGER FLAG, LETTER

      FLAG = 0
      LETTER = 0
C$OMP PARALLEL NUM_THREADS(2)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         LETTER = 42
C$OMP FLUSH(FLAG, LETTER)
         FLAG = 1
C$OMP FLUSH(FLAG)
      ELSE
         DO WHILE (FLAG .EQ. 0)
C$OMP FLUSH(FLAG)
         END DO
C$OMP FLUSH(FLAG, LETTER)
         PRINT '(A,I0)', 'The letter says ', LETTER
      END IF
C$OMP END PARALLEL
      END
