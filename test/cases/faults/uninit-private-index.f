C     A private offset has no value, and takes a subscript out of bounds.
      PROGRAM OFFS
      INTEGER A(11:20), OFF, I
      OFF = 10
C$OMP PARALLEL DO PRIVATE(OFF)
      DO I = 1, 10
         A(OFF+I) = I                         ! expect: uninitialized
      END DO
      PRINT *, A
      END
