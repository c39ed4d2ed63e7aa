C     gfortran needs -fcray-pointer -fopenmp
      PROGRAM HEAP
      IMPLICIT NONE
      INTEGER N, I, K, NODE(4)
      INTEGER*8 LINK, FIRST
      PARAMETER (N = 3000)
      DOUBLE PRECISION V(*), W(1), TOTAL, SCALAR
      CHARACTER*4 WORD
      POINTER (PV, V), (PW, W), (PNODE, NODE), (PLINK, LINK)
      POINTER (PWORD, WORD), (PS, SCALAR)
      COMMON /STORE/ PV
      PV = MALLOC(8*N*4)
C$OMP PARALLEL DO PRIVATE(PW, K)
      DO I = 0, 3
         PW = PV + 8*N*I
         DO K = 1, N
            W(K) = I + K
         END DO
      END DO
C     A loop that is hot must see what is stored through a pointee.
      PS = LOC(TOTAL)
      TOTAL = 0
      DO K = 1, 200
         DO I = 1, 4*N
            SCALAR = SCALAR + V(I)
            TOTAL = TOTAL - 1
         END DO
      END DO
      PRINT *, TOTAL, SUM(V(1:N))
      CALL CORNER(N, 4)
      CALL FREE(PV)
      FIRST = 0
      DO I = 1, 3
         PNODE = MALLOC(16)
         NODE(3) = I*I
         PWORD = LOC(NODE(4))
         WRITE (WORD, '(A,I1)') 'NO.', I
         PLINK = PNODE
         LINK = FIRST
         FIRST = PNODE
      END DO
      PNODE = FIRST
      DO WHILE (PNODE .NE. 0)
         PRINT '(I3,1X,A4)', NODE(3), NODE(4)
         PLINK = PNODE
         FIRST = LINK
         CALL FREE(PNODE)
         PNODE = FIRST
      END DO
      END
      SUBROUTINE CORNER(M, N)
      DOUBLE PRECISION A, S
      POINTER (PA, A(M, N))
      COMMON /STORE/ PA
      S = 0
C$OMP PARALLEL DO REDUCTION(+:S)
      DO J = 1, N
         S = S + A(M, J)
      END DO
      PRINT *, A(M, N), S, SIZE(A)
      CALL FIRSTS(A(1, 2), %VAL(0_8), %VAL(PA), .FALSE.)
      END
      SUBROUTINE FIRSTS(COLUMN, UNUSED, X, WANTED)
      DOUBLE PRECISION COLUMN(2), UNUSED(*), X
      LOGICAL WANTED
      PRINT *, COLUMN, X
      IF (WANTED) PRINT *, UNUSED(1)
      END
