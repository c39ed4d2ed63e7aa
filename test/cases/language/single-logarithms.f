C     The last bit of these is glibc's at run time, and not always the
C     nearest, which it is for a constant.
      COMPLEX Z
      DIMENSION K(4)
      DATA K /4*0/
      DO 10 I = 1, 400
      X = I/201. - .999
      Z = CLOG(CMPLX(X, .75))
      K(1) = IEOR(K(1), TRANSFER(REAL(Z), I) + I)
      K(2) = IEOR(K(2), TRANSFER(ASINH(4*X), I) + I)
      K(3) = IEOR(K(3), TRANSFER(ACOSH(4 + 3*X), I) + I)
   10 K(4) = IEOR(K(4), TRANSFER(ATANH(X), I) + I)
      PRINT '(4Z9)', (K(I), I = 1, 4)
      PRINT '(8Z9)', ATANH(.1), ATANH(.2), ATANH(.3), ATANH(.4),
     1   ASINH(.3), ASINH(.7), ACOSH(1.3), CLOG((.9,.3))
      END
