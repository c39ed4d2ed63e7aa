C     Only the master's copy of a THREADPRIVATE slope is ever set.
      PROGRAM SLOPES
      INTEGER SLOPE, Y(12), I
      COMMON /LINE/ SLOPE
C$OMP THREADPRIVATE(/LINE/)
      SLOPE = 3
C$OMP PARALLEL DO
      DO I = 1, 12
         Y(I) = SLOPE*I                       ! expect: uninitialized
      END DO
      PRINT *, Y
      END
