C     A serial loop and a subroutine use one COMMON variable as counter.
      PROGRAM ALIAS
      INTEGER I
      COMMON /IDX/ I
      DO I = 1, 3
         CALL STARS
      END DO
      END

      SUBROUTINE STARS
      INTEGER K
      COMMON /IDX/ K
      DO K = 1, 2                             ! expect: loop-variable
         PRINT *, '*'
      END DO
      END
