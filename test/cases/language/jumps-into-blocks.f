C     Jumps that Fortran 66 allowed: the extended range of a DO loop,
C     and entering an IF block or its END IF from outside.
      PROGRAM INTO
      CHARACTER*3 WORD
      INTEGER*8 BIG
      ISUM = 0
      DO 20 I = 1, 9, 3
         IF (I .EQ. 4) GO TO 100
   10    ISUM = ISUM + I
   20 CONTINUE
      PRINT *, I, ISUM
      DO 50 K = 1, 3
         IF (K .EQ. 1) GO TO 30
         IF (K .EQ. 2) GO TO 40
         IF (ISUM .LT. 0) THEN
   30       PRINT *, 'THEN', K
         ELSE
            PRINT *, 'ELSE', K
   40    END IF
   50 CONTINUE
      DO K = 1, 3
         WORD = CHAR(64 + K) // 'B'
         BIG = 2_8**(16*K)
         CHOICE: SELECT CASE (WORD)
         CASE ('AB')
            PRINT *, 'FIRST'
         CASE ('B':'BZ')
            IF (K .EQ. 2) EXIT CHOICE
            PRINT *, 'NEVER'
         CASE DEFAULT
            PRINT *, 'OTHER'
         END SELECT CHOICE
         SELECT CASE (BIG)
         CASE (:65536_8)
            PRINT *, 'SMALL'
         CASE (4294967297_8:)
            PRINT *, 'LARGE'
         END SELECT
      END DO
      STOP
  100 ISUM = ISUM + 1000
      GO TO 10
      END
