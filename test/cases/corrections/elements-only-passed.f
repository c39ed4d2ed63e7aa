C     Elements outside their bounds are passed, and never used.
      PROGRAM EDGES
      REAL A(3,3), B(3)
      DATA A /9*1.0/, B /1.0, 2.0, 3.0/
      DO 10 I = 1, 4
         CALL RELAY(I, B(I-1), B(I+100), T)
         CALL SCALE(4-I, A(I,I), A(0,5*I))
   10 WRITE (*,'(F5.1)') T
      WRITE (*,'(9F5.1)') A
      END
      SUBROUTINE RELAY(I, X, UNUSED, T)
      CALL PICK(I, X, T)
      END
      SUBROUTINE PICK(I, BEFORE, T)
      T = -1
      IF (I .GT. 1) T = BEFORE
      END
      SUBROUTINE SCALE(N, V, W)
      REAL V(3,*), W(*)
      DO 10 I = 1, N
   10 V(1,I) = 2*V(1,I)
      IF (N .LT. 0) W(1) = 0
      END
