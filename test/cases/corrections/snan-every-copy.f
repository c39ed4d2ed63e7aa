C     Integers kept in real and complex words survive every kind of
C     copy, also once the code that makes it has turned hot.
      REAL W(12), FIRST, GET, SAME, R
      DOUBLE PRECISION D(8), DGET, DSAME, E
      COMPLEX C(6), CGET
      COMPLEX*16 Z(4), ZGET
      INTEGER IW(12), ID(16), IC(12), IZ(16)
      EQUIVALENCE (W, IW), (D, ID), (C, IC), (Z, IZ)
      EXTERNAL GET
      SAME(R) = R
      DSAME(E) = E
      DO K = 1, 30000
         IW(1) = -8000000 + K
         ID(1) = K
         ID(2) = -1000000
         IC(1) = -8000000 + K
         IC(2) = 2139095040 + K
         IZ(1) = K
         IZ(2) = -1000000
         IZ(3) = -K
         IZ(4) = 2146435072
         W(2) = SAME(W(1))
         W(3) = SAME(GET(W, 1))
         CALL PUT(W(4), (W(1)))
         CALL PUT(W(5), GET(W, 1))
         W(6) = MERGE(W(1), 2*W(1), K .GT. 0)
         W(7) = AIMAG(C(1))
         W(8) = REAL(CGET(C))
         W(9) = FIRST(GET, W)
         W(10) = REAL(W(1))
         D(2) = D(1)
         D(3) = DSAME(DGET(D))
         D(4) = DIMAG(ZGET(Z))
         D(5) = MERGE(1D0, D(1), K .LT. 0)
         C(2) = CGET(C)
         C(3) = CMPLX(AIMAG(C(1)), REAL(C(1)))
         C(4) = W(1)
         C(5) = CMPLX(K + 0.5, GET(W, 1))
         Z(2) = ZGET(Z)
         Z(3) = DCMPLX(DGET(D), DIMAG(Z(1)))
         IF (K .EQ. 1 .OR. K .EQ. 30000) THEN
            R = W(1)
            E = D(1)
C$OMP PARALLEL DO FIRSTPRIVATE(R, E) LASTPRIVATE(R, E)
            DO I = 1, 2
C$OMP ATOMIC WRITE
               W(11) = R
            END DO
            W(12) = R
            D(6) = E
C$OMP ATOMIC READ
            E = D(1)
            D(7) = E
            PRINT '(6I12)', IW, (ID(I), I = 1, 14), (IC(I), I = 1, 10),
     &         (IZ(I), I = 1, 12)
            PRINT '(2Z9, Z17)', W(1), GET(W, 1), DGET(D)
         END IF
      END DO
      END
      FUNCTION GET(W, I)
      REAL W(*)
      GET = W(I)
      END
      FUNCTION FIRST(F, W)
      REAL W(*)
      FIRST = F(W, 1)
      END
      DOUBLE PRECISION FUNCTION DGET(D)
      DOUBLE PRECISION D
      DGET = D
      END
      COMPLEX FUNCTION CGET(C)
      COMPLEX C
      CGET = C
      END
      COMPLEX*16 FUNCTION ZGET(Z)
      COMPLEX*16 Z
      ZGET = Z
      END
      SUBROUTINE PUT(TO, FROM)
      TO = FROM
      END
