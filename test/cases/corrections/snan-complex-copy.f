C     A plain COMPLEX assignment copies the bits.
      COMPLEX C(2)
      INTEGER IC(4)
      EQUIVALENCE (C, IC)
      IC(1) = -8000000
      IC(2) = -5000000
      C(2) = C(1)
      PRINT *, IC(3), IC(4)
      END
