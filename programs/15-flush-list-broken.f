C     Lesson 15, broken: a FLUSH list that is too short.
C
C     A FLUSH with a list promises nothing about other variables. The
C     flag gets through, and may overtake the letter that it announces.
      PROGRAM POST
      IMPLICIT NONE
      INCLUDE 'omp_lib.h'
      INTEGER FLAG, LETTER

      FLAG = 0
      LETTER = 0
C$OMP PARALLEL NUM_THREADS(2)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         LETTER = 42
C$OMP FLUSH(FLAG)
         FLAG = 1
C$OMP FLUSH(FLAG)
      ELSE
         DO WHILE (FLAG .EQ. 0)
C$OMP FLUSH(FLAG)
         END DO
C$OMP FLUSH(FLAG)
         PRINT '(A,I0)', 'The letter says ', LETTER
      END IF
C$OMP END PARALLEL
      END
