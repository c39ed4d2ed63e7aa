C     Integers kept in a REAL work array survive a function result.
      REAL W(2), GET
      INTEGER IW(2)
      COMPLEX C, D
      EQUIVALENCE (W, IW)
      IW(1) = -8000000
      W(2) = GET(W, 1)
      PRINT *, IW(2)
      C = CMPLX(W(1), W(1))
      D = C
      W(2) = REAL(D)
      PRINT *, IW(2)
      END
      FUNCTION GET(W, I)
      REAL W(*)
      GET = W(I)
      END
