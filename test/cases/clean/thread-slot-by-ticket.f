C     Each thread draws a slot under CRITICAL, and then adds into it.
      PROGRAM DRAW
      INTEGER PART(256), NEXT, MINE, I, S
      DATA PART /256*0/
      NEXT = 0
C$OMP PARALLEL PRIVATE(MINE)
C$OMP CRITICAL
      NEXT = NEXT + 1
      MINE = NEXT
C$OMP END CRITICAL
C$OMP DO
      DO I = 1, 40
         PART(MINE) = PART(MINE) + I
      END DO
C$OMP END PARALLEL
      S = 0
      DO I = 1, NEXT
         S = S + PART(I)
      END DO
      PRINT '(I6)', S
      END
