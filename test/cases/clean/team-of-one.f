C     Loops with dependences, in teams that the program keeps to one.
      PROGRAM ALONE
      INTEGER A(10), N, I
      DATA A /10*1/
      N = 10
C$OMP PARALLEL DO IF (N .GT. 1000)
      DO I = 2, N
         A(I) = A(I) + A(I-1)
      END DO
C$OMP PARALLEL DO NUM_THREADS(1)
      DO I = 2, N
         A(I) = A(I) + A(I-1)
      END DO
      PRINT '(10I4)', A
      END
