C     Arrays and strings whose sizes come from arguments, in every kind
C     of clause, and shared through two levels of regions.
      PROGRAM SIZES
      INTEGER A(0:3,2)
      CHARACTER*6 S
      EXTERNAL ISQ
      DATA A /1, 2, 3, 4, 5, 6, 7, 8/, S /'ABCDEF'/
      CALL WORK(A, 3, 2, S, ISQ)
      PRINT '(8I5,1X,A)', A, S
      END

      FUNCTION ISQ(K)
      ISQ = K*K
      END

      SUBROUTINE WORK(A, M, N, S, IFN)
      INTEGER A(0:M,N), TOTAL(M), LAST(N), MINE(N)
      INTEGER*2 H
      CHARACTER*(*) S
      CHARACTER(LEN=N) TAG
      SCALE(K) = K*M + KOFF
      KOFF = 100
      DO I = 1, M
         TOTAL(I) = I
      END DO
C$OMP PARALLEL DO REDUCTION(+:TOTAL) FIRSTPRIVATE(A, S)
C$OMP& LASTPRIVATE(LAST, S, H)
      DO H = 1, 10, 3
         DO I = 1, M
            TOTAL(I) = TOTAL(I) + A(I,2)*H
         END DO
         LAST(1) = IFN(INT(H))
         LAST(N) = SCALE(INT(H))
         S(1:1) = CHAR(64 + H)
      END DO
      PRINT '(6I5)', TOTAL, LAST, H
      NBAD = 0
C$OMP PARALLEL PRIVATE(MINE, TAG) REDUCTION(+:NBAD)
C$OMP SINGLE
      MINE(1) = 7
      MINE(N) = 9
      TAG = S(2:)
C$OMP END SINGLE COPYPRIVATE(MINE, TAG)
      IF (MINE(1)*MINE(N) .NE. 63 .OR. TAG .NE. 'BC') NBAD = NBAD + 1
C$OMP DO
      DO J = 1, N
C$OMP PARALLEL DO
         DO I = 0, M
            A(I,J) = A(I,J)*MINE(J) + LEN(S // TAG)
         END DO
      END DO
C$OMP END PARALLEL
      PRINT '(I5)', NBAD
C$OMP PARALLEL DO COLLAPSE(2) LASTPRIVATE(I, J) SCHEDULE(DYNAMIC,N)
      DO J = N, 1, -1
         DO I = 0, M, 2
            A(I,J) = -A(I,J)
         END DO
      END DO
      PRINT '(2I5)', I, J
      END
