C     DEC's names for the functions of each kind of INTEGER. A program's
C     own KMOD, and an array called IMOD, keep their meaning.
      INTEGER*2 I, M
      INTEGER IMOD(2)
      DATA I, M, J, IMOD /12, 10, -7, 5, 6/
      PRINT *, IIAND(I, M), IIOR(I, M), INOT(I), IISHFT(I, 2)
      PRINT *, JIABS(J), JMOD(J, 4), JIBSET(8, 1), JIEOR(J, 1)
      PRINT *, BITEST(I, 2), BJTEST(J, 1), FLOATI(I), FLOATJ(J)
      PRINT *, IMOD(2), KMOD(3, 4)
      END
      FUNCTION KMOD(I, J)
      KMOD = 10*I + J
      END
