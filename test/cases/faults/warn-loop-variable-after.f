C     Prints the DO variable after a parallel loop.
      PROGRAM AFTER
      INTEGER A(10), I
      I = 0
C$OMP PARALLEL DO                             ! expect: private-value-lost
      DO I = 1, 10
         A(I) = I
      END DO
      CALL SHOW(I)                            ! expect: private-value-lost
      END

      SUBROUTINE SHOW(K)
      PRINT *, K
      END
