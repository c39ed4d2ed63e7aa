C     Each entry builds on the one four places before it.
      PROGRAM FOURTH
      INTEGER A(40), I
      DATA A /40*1/
C$OMP PARALLEL DO SCHEDULE(STATIC,1)
      DO I = 5, 40
         A(I) = A(I-4) + I                    ! expect: data-race
      END DO
      PRINT *, A(40)
      END
