C     An orphaned loop reduces into a local, of which each thread has one.
      PROGRAM ORPHAN
C$OMP PARALLEL
      CALL ADDUP
C$OMP END PARALLEL
      END

      SUBROUTINE ADDUP
      INTEGER S, I
      S = 0
C$OMP DO REDUCTION(+:S)                       ! expect: data-scope
      DO I = 1, 10
         S = S + I
      END DO
      END
