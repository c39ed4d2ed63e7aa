C     TASK cost: a million small tasks from one loop, and then a tree of
C     a million more, each of which waits for its two children.
      PROGRAM CHORES
      IMPLICIT NONE
      INTEGER N, I, BIN(0:999), LEAVES, FIB
      PARAMETER (N = 1000000)
      DATA BIN /1000*0/
C$OMP PARALLEL
C$OMP SINGLE
      DO I = 1, N
C$OMP TASK
C$OMP ATOMIC
         BIN(MOD(I, 1000)) = BIN(MOD(I, 1000)) + MOD(I, 7)
C$OMP END TASK
      END DO
C$OMP TASKWAIT
      LEAVES = FIB(28)
C$OMP END SINGLE
C$OMP END PARALLEL
      WRITE (*,900) 'bins  ', SUM(BIN)
      WRITE (*,900) 'leaves', LEAVES
  900 FORMAT (1X, A, I10)
      END

      RECURSIVE FUNCTION FIB(N) RESULT(F)
      IMPLICIT NONE
      INTEGER N, F, A, B
      F = N
      IF (N .LT. 2) RETURN
C$OMP TASK SHARED(A)
      A = FIB(N - 1)
C$OMP END TASK
C$OMP TASK SHARED(B)
      B = FIB(N - 2)
C$OMP END TASK
C$OMP TASKWAIT
      F = A + B
      END
