C     Lesson 14, mended: a handshake between neighbours.
C
C     FLUSH makes a thread's view agree with memory. It waits for no
C     one, so both sides need it: the writer to send, and the reader to
C     fetch. With no list, it covers every shared variable.
      PROGRAM CHAIN
      IMPLICIT NONE
      INCLUDE 'omp_lib.h'
      INTEGER ME, DONE(0:3), VALUE(0:3)
      DATA DONE /4*0/, VALUE /4*0/

C$OMP PARALLEL NUM_THREADS(4) PRIVATE(ME)
      ME = OMP_GET_THREAD_NUM()
      IF (ME .EQ. 0) THEN
         VALUE(ME) = 1
      ELSE
C        Fetch the flag until it is up, and only then the value.
         DO WHILE (DONE(ME - 1) .EQ. 0)
C$OMP FLUSH
         END DO
C$OMP FLUSH
         VALUE(ME) = 2*VALUE(ME - 1) + 1
      END IF
C     Send the value, and only then the flag.
C$OMP FLUSH
      DONE(ME) = 1
C$OMP FLUSH
C$OMP END PARALLEL
      PRINT '(4I4)', VALUE
      END
