C     Model and Bessel functions, last digits, and wide exponents.
      PROGRAM PARTS
      REAL X(5)
      DOUBLE PRECISION D(5), HALF
      INTEGER*8 BIG
      PARAMETER (ULP = SPACING(1.0), BELOW = NEAREST(1.0, -1.0))
      DATA X /0.0, 1.0, -178.1387, 1E-40, 3E38/
      DATA D /0D0, 1D0, -178.1387D0, 1D-310, 1D308/
      PRINT *, ULP, BELOW
      DO 10 I = 1, 5
        PRINT *, EXPONENT(X(I)), FRACTION(X(I)), SPACING(X(I)),
     &    RRSPACING(X(I)), SCALE(X(I), -130), SET_EXPONENT(X(I), 5),
     &    NEAREST(X(I), 1.0), NEAREST(X(I), -1D0)
        PRINT *, EXPONENT(D(I)), FRACTION(D(I)), SPACING(D(I)),
     &    RRSPACING(D(I)), SCALE(D(I), 1030), SET_EXPONENT(D(I), -1070),
     &    NEAREST(D(I), 1.0), NEAREST(D(I), -1D0)
   10 CONTINUE
      PRINT *, SINH(0.7), TANH(0.37), ASIN(0.62), LOG10(1.7)
      PRINT *, SINH(0.9D0), TANH(0.3D0), COSH(1.1D0), LOG10(1.7D0)
      PRINT *, (TAN(0.173*I), I = 1, 40)
      PRINT *, (HYPOT(D(3), 37.1D0*I), I = 1, 40)
      DO 15 I = -2, 3
        HALF = 4.1D0**I
        PRINT '(7ES19.11)', BESJ0(HALF), DBESJ1(-HALF), BESJN(9, HALF),
     &    BESJN(80, HALF), BESY0(HALF), BESY1(HALF), BESYN(7, HALF)
   15 CONTINUE
      BIG = 2_8**40
      HALF = 0.5D0
      PRINT *, HALF**BIG, (-2*HALF)**(BIG + 1), HALF**(BIG - BIG + 3)
      GO TO (20, 20) BIG + 1
      PRINT *, 'no such label'
   20 END
