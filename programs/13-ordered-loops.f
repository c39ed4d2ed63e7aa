C     Lesson 13: each ORDERED loop has a gate of its own.
C
C     After NOWAIT, one thread may be in the second loop while another
C     is still in the first. The letters keep their order, and so do
C     the digits, but nothing orders a letter against a digit.
      PROGRAM GATES
      IMPLICIT NONE
      INTEGER I

C$OMP PARALLEL
C$OMP DO ORDERED SCHEDULE(STATIC,1)
      DO I = 1, 3
C$OMP ORDERED
         PRINT '(2A)', 'letter ', CHAR(ICHAR('A') + I - 1)
C$OMP END ORDERED
      END DO
C$OMP END DO NOWAIT
C$OMP DO ORDERED SCHEDULE(STATIC,1)
      DO I = 1, 3
C$OMP ORDERED
         PRINT '(A,I1)', 'digit  ', I
C$OMP END ORDERED
      END DO
C$OMP END DO
C$OMP END PARALLEL
      END
