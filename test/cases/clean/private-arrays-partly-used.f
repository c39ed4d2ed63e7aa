C     Clauses copy arrays of which only the first element has a value.
      PROGRAM PARTLY
      INTEGER W(8), V(8), I, S
      S = 0
C$OMP PARALLEL PRIVATE(V) REDUCTION(MAX:S)
C$OMP SINGLE
      V(1) = 3
C$OMP END SINGLE COPYPRIVATE(V)
C$OMP DO LASTPRIVATE(W)
      DO I = 1, 10
         W(1) = V(1)*I
         S = MAX(S, W(1))
      END DO
C$OMP END PARALLEL
      PRINT '(2I4)', W(1), S
      END
