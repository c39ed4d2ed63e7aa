C     Lesson 2, mended: each thread has a temporary of its own.
C
C     CUBE can stay shared, since no two iterations touch the same
C     element. DEFAULT(NONE) makes it an error to leave a variable out,
C     so that you have to decide about each one.
      PROGRAM CUBES
      IMPLICIT NONE
      INTEGER I, T, CUBE(8)

C$OMP PARALLEL DO DEFAULT(NONE) SHARED(CUBE) PRIVATE(T)
      DO I = 1, 8
         T = I*I
         CUBE(I) = T*I
      END DO
C$OMP END PARALLEL DO
      PRINT '(8I5)', CUBE
      END
