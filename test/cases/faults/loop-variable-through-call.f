C     A subroutine steps the DO variable that it is given.
      PROGRAM STEPS
      INTEGER A(20), I
C$OMP PARALLEL DO
      DO I = 1, 10
         CALL NEXT(I)
      END DO
      END

      SUBROUTINE NEXT(K)
      K = K + 1                               ! expect: loop-variable
      END
