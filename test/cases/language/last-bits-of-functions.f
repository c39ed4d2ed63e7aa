C     Checksums of the bits of many results, which must all be glibc's.
      PROGRAM BITS
      INTEGER SUMS(16)
      COMPLEX Z
      DATA SUMS /16*0/
      DO 10 I = 1, 5000
        X = 20*RAND() - 10
        Y = 100*RAND()
        V = 2*RAND() - 1
        Z = EXP(CMPLX(V, X))
        CALL NOTE(SUMS(1), EXP(X))
        CALL NOTE(SUMS(2), LOG(Y))
        CALL NOTE(SUMS(3), LOG(1 + V/9))
        CALL NOTE(SUMS(4), LOG10(Y))
        CALL NOTE(SUMS(5), Y**X)
        CALL NOTE(SUMS(6), SIN(X))
        CALL NOTE(SUMS(7), COS(X))
        CALL NOTE(SUMS(8), TAN(X))
        CALL NOTE(SUMS(9), ASIN(V))
        CALL NOTE(SUMS(10), ACOS(V))
        CALL NOTE(SUMS(11), ATAN(X))
        CALL NOTE(SUMS(12), ATAN2(V, X))
        CALL NOTE(SUMS(13), COSH(X))
        CALL NOTE(SUMS(14), ABS(Z))
        CALL NOTE(SUMS(15), REAL(Z))
        CALL NOTE(SUMS(16), HYPOT(DBLE(X), Y/7D0))
   10 CONTINUE
      PRINT '(8Z9.8)', SUMS
      END

C     Takes the low word of a value of either precision.
      SUBROUTINE NOTE(ISUM, IBITS)
      ISUM = IEOR(ISHFTC(ISUM, 1), IBITS)
      END
