C     Lesson 2, broken: a temporary that all threads share.
C
C     DO deals the iterations of a loop out to the team. Its variable,
C     I, is private to each thread. Everything else is shared unless a
C     clause says otherwise, and that includes T: between the two
C     statements, another thread may put its own value there.
      PROGRAM CUBES
      IMPLICIT NONE
      INTEGER I, T, CUBE(8)

C$OMP PARALLEL DO
      DO I = 1, 8
         T = I*I
         CUBE(I) = T*I
      END DO
C$OMP END PARALLEL DO
      PRINT '(8I5)', CUBE
      END
