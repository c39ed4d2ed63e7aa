C     Two sections write a double and, under another name, half of it.
      PROGRAM PUNS
      DOUBLE PRECISION D(2)
      INTEGER K(4)
      EQUIVALENCE (D, K)
C$OMP PARALLEL SECTIONS
C$OMP SECTION
      D(2) = 1.0D0                            ! expect: data-race
C$OMP SECTION
      K(4) = 3                                ! expect: data-race
C$OMP END PARALLEL SECTIONS
      PRINT *, K(4)
      END
