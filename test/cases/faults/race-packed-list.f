C     Packs the even numbers into a list with a shared count.
      PROGRAM PACKS
      INTEGER LIST(30), N, I
      N = 0
C$OMP PARALLEL DO
      DO I = 1, 30
         IF (MOD(I, 2) .EQ. 0) THEN
C$OMP ATOMIC
            N = N + 1                         ! expect: data-race
            LIST(N) = I                       ! expect: data-race
         END IF
      END DO
      PRINT *, N
      END
