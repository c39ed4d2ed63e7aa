C     A producer and a consumer in two sections, with no FLUSH at all.
      PROGRAM BARE
      INTEGER UP, A(10), S, I
      UP = 0
      S = 0
C$OMP PARALLEL SECTIONS PRIVATE(I)
C$OMP SECTION
      DO I = 1, 10
         A(I) = I
      END DO
      UP = 1
C$OMP SECTION
   20 IF (UP .NE. 1) GO TO 20                 ! expect: missing-flush
      DO I = 1, 10
         S = S + A(I)
      END DO
C$OMP END PARALLEL SECTIONS
      PRINT *, S
      END
