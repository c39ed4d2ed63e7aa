C     A flag passes through a plain, a counting and an ATOMIC spin loop.
      INCLUDE 'omp_lib.h'
      INTEGER X, Y, Z, DATUM, SEEN, LAPS, V
      DATA X, Y, Z, DATUM, SEEN, LAPS /6*0/
C$OMP PARALLEL PRIVATE(ME, V)
      ME = OMP_GET_THREAD_NUM()
      IF (ME .EQ. 0) THEN
        DATUM = 7
        X = 1
C$OMP FLUSH(X)
      ELSE IF (ME .EQ. 1) THEN
        DO WHILE (X .EQ. 0)
C$OMP FLUSH(X)
        END DO
        SEEN = DATUM
        Y = 1
C$OMP FLUSH
      ELSE IF (ME .EQ. 2) THEN
   10   LAPS = LAPS + 1
C$OMP FLUSH
        IF (Y .EQ. 0) GOTO 10
C$OMP ATOMIC
        Z = Z + 1
      ELSE
        V = 0
        DO WHILE (V .EQ. 0)
C$OMP ATOMIC READ
          V = Z
        END DO
      END IF
C$OMP END PARALLEL
      PRINT '(2(I0,1X),I0)', SEEN, LAPS,
     & NINT(1D8*OMP_GET_WTIME())
      END
