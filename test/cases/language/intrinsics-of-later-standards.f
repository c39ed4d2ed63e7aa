C     Scalar intrinsics from after Fortran 77: numeric, bit, character
C     and inquiry functions, on variables and in constant expressions.
      PROGRAM LATER
      IMPLICIT NONE
      INTEGER I, J, A(0:2,5), NBITS
      INTEGER*2 H
      INTEGER*8 W
      REAL X, Y
      DOUBLE PRECISION D, TENTH
      DOUBLE COMPLEX Z
      CHARACTER*8 S, LINE*20
      PARAMETER (NBITS = BIT_SIZE(W) + LEN_TRIM('AB  ') + SIZE(A))
      PARAMETER (LINE = REPEAT('=-', 3) // ACHAR(65))
      PARAMETER (TENTH = 10D0**(-5))
      I = -7
      J = 3
      X = -7.5
      Y = 2.0
      PRINT *, MODULO(I, J), MODULO(-I, -J), MODULO(X, Y), MOD(X, Y)
      PRINT *, FLOOR(X), CEILING(X), NINT(X), MERGE(I, J, X .GT. Y)
      PRINT *, NBITS, LINE, TENTH, 1.00000005960464478
      PRINT *, HUGE(I), HUGE(H), HUGE(W), HUGE(X), HUGE(D)
      PRINT *, EPSILON(X), EPSILON(D), TINY(X), TINY(D)
      PRINT *, DIGITS(X), DIGITS(I), PRECISION(D), RANGE(W), RANGE(X)
      PRINT *, LBOUND(A, 1), UBOUND(A, DIM=2), SIZE(A, J - 2)
      H = -3
      W = 5
      PRINT *, POPCNT(H), LEADZ(W), TRAILZ(8*J), POPPAR(J), LEADZ(H)
      PRINT *, LSHIFT(J, 4), RSHIFT(I, 1), SHIFTR(H, 4), XOR(I, J)
      PRINT *, ISHFT(I, J), ISHFT(I, -J), ISHFTC(H, -J), ISHFTC(W, -1)
      PRINT *, IBITS(I, J, 8), AND(I, Z'FF'), IOR(W, Z'100000000')
      S = ' a,b;c'
      PRINT *, SCAN(S, ',;'), SCAN(S, ',;', .TRUE.), VERIFY(S, ' a')
      PRINT *, INDEX(S, ' ', BACK=.TRUE.), LNBLNK(S), REPEAT(S(2:3), J)
      PRINT *, MERGE('YES', 'NO ', J .GT. 0), IACHAR(S(J:J))
      PRINT *, TRANSFER(Y, I), TRANSFER(1078530011, X)
      PRINT *, TRANSFER(1145258561, S(1:4))
      Z = DCMPLX(X, Y)
      PRINT *, DREAL(Z), DIMAG(Z), DFLOAT(I), DCONJG(Z)
      PRINT '(4F12.8)', CDABS(Z), DERF(0.5D0), SIND(15*Y), COSD(45*Y)
      PRINT *, ISNAN(X), X**3, X**(-2), Y**J, J**5, 2**(-J), W**20
      CALL SHAPES(A, 3, 5)
      END

      SUBROUTINE SHAPES(A, M, N)
      INTEGER A(M, -1:N-2)
      PRINT *, SIZE(A), SIZE(A, 2), LBOUND(A, 2), UBOUND(A, 2)
      END
