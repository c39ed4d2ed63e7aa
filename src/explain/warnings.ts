/** The warnings: for what is legal, and almost surely not meant. */

import type { CodeDescription } from './code-description.js';

export const WARNINGS = {
  'ignored-directive': {
    summary: 'a line looks like a directive, and is a comment',
    rule: `
In fixed form, a directive has C$OMP, !$OMP or *$OMP in columns 1 to 5, and a
blank or a zero in column 6. An indented or misspelt sentinel makes an ordinary
comment, which compilers pass over in silence: the program runs on one thread.`,
    examples: {
      wrong: `
      PROGRAM FILL
      INTEGER A(8)
      !$OMP PARALLEL DO
      DO I = 1, 8
         A(I) = I
      END DO
      PRINT *, A
      END`,
      right: `
      PROGRAM FILL
      INTEGER A(8)
!$OMP PARALLEL DO
      DO I = 1, 8
         A(I) = I
      END DO
      PRINT *, A
      END`,
    },
  },

  'line-truncated': {
    summary: 'code is cut off at the margin',
    rule: `
Whatever stands past column 72 is ignored, in a directive as in a statement:
punched cards kept their serial numbers there. What is left may still be legal,
and mean something else. Continue the line with a mark in column 6, or move the
margin with --line-length 132.`,
    examples: {
      wrong: `
      PROGRAM ADD
      TOTAL = 1000.0 + 2000.0 + 3000.0 + 4000.0 + 5000.0 + 6000.0 + 70.0 + 8.0
      PRINT *, TOTAL
      END`,
      right: `
      PROGRAM ADD
      TOTAL = 1000.0 + 2000.0 + 3000.0 + 4000.0 + 5000.0 + 6000.0 + 70.0
     &   + 8.0
      PRINT *, TOTAL
      END`,
    },
  },

  'conditional-line': {
    summary: 'a C$ line is code in a program that has no other OpenMP',
    rule: `
To OpenMP, a line that starts with C$ and blanks is a statement. In programs from
before 1997 it is a comment, often one that was switched off on purpose. Use
--no-openmp for such a program, or write the line as an ordinary comment.`,
    examples: {
      wrong: `
      N = 10
C$    N = 2
      PRINT *, N
      END`,
      right: `
      N = 10
C     N = 2
      PRINT *, N
      END`,
    },
  },

  'vendor-directive': {
    summary: 'a C$PAR or C$DOACROSS line is read as a comment',
    rule: `
Compaq and SGI had directives of their own before there was OpenMP. Without --mp
they are comments, so the program runs on one thread and check can say nothing
about its parallel loops. Use --mp, or write OpenMP's directives.`,
    examples: {
      wrong: `
      REAL A(8)
C$DOACROSS LOCAL(I), SHARE(A)
      DO 10 I = 1, 8
   10 A(I) = I
      PRINT *, A
      END`,
      right: `
      REAL A(8)
C$OMP PARALLEL DO PRIVATE(I) SHARED(A)
      DO 10 I = 1, 8
   10 A(I) = I
      PRINT *, A
      END`,
    },
  },

  'preprocessor-warning': {
    summary: 'the preprocessor has reached a #warning line',
    rule: `
The author of the source wrote this message for whoever compiles it with these
macros. The conditions around the line say which -D or -U avoids it.`,
    examples: {
      wrong: `
#ifndef CELLS
#warning CELLS is not defined, so it is 10
#define CELLS 10
#endif
      PRINT *, CELLS
      END`,
      right: `
#define CELLS 10
      PRINT *, CELLS
      END`,
    },
  },

  'undeclared-omp-function': {
    summary: 'an OMP_ function is REAL by implicit typing',
    rule: `
A name that starts with O is REAL unless it is declared, and no OpenMP function
returns a REAL. Compiled code then reads the result as the wrong type, and gets
nonsense. INCLUDE 'omp_lib.h' declares them all.`,
    examples: {
      wrong: `
      PROGRAM TEAM
      N = OMP_GET_MAX_THREADS()
      PRINT *, N
      END`,
      right: `
      PROGRAM TEAM
      INCLUDE 'omp_lib.h'
      N = OMP_GET_MAX_THREADS()
      PRINT *, N
      END`,
    },
  },

  'repeated-data': {
    summary: 'DATA gives an element two values',
    rule: `
An element may have one initial value. Old compilers took a second in silence,
and did not agree on which holds. As in gfortran, the first list of a DATA
statement holds against later ones, and within one list the last value does.`,
    examples: {
      wrong: `
      PROGRAM GEARS
      INTEGER TEETH(4)
      DATA (TEETH(I), I = 1, 3) /12, 18, 24/
      DATA (TEETH(I), I = 3, 4) /26, 30/
      PRINT *, TEETH
      END`,
      right: `
      PROGRAM GEARS
      INTEGER TEETH(4)
      DATA TEETH /12, 18, 24, 30/
      PRINT *, TEETH
      END`,
    },
  },

  'shadowed-procedure': {
    summary: 'an intrinsic is called in place of a procedure',
    rule: `
A name that the compiler has built in means its intrinsic procedure, even if the
program defines one of that name. Compilers have many more of these than they
once had: GAMMA, ERF, RAND, SECOND. EXTERNAL in the caller picks the program's.`,
    examples: {
      wrong: `
      PROGRAM LIGHT
      PRINT *, GAMMA(0.6)
      END
      FUNCTION GAMMA(V)
      GAMMA = 1/SQRT(1 - V*V)
      END`,
      right: `
      PROGRAM LIGHT
      EXTERNAL GAMMA
      PRINT *, GAMMA(0.6)
      END
      FUNCTION GAMMA(V)
      GAMMA = 1/SQRT(1 - V*V)
      END`,
    },
  },

  'unused-ordered': {
    summary: 'a DO ORDERED has no ORDERED block',
    rule: `
The ORDERED clause by itself orders nothing. It only allows ORDERED blocks in
the loop, and it is those that run in the order of the iterations. Put one
around the statements that need it, or drop the clause.`,
    examples: {
      wrong: `
      PROGRAM LIST
C$OMP PARALLEL DO ORDERED
      DO I = 1, 8
         PRINT *, I
      END DO
      END`,
      right: `
      PROGRAM LIST
C$OMP PARALLEL DO ORDERED
      DO I = 1, 8
C$OMP ORDERED
         PRINT *, I
C$OMP END ORDERED
      END DO
      END`,
    },
  },

  'threads-set-in-region': {
    summary: 'the team size is set when the team exists',
    rule: `
A team keeps its size from PARALLEL to END PARALLEL. A call of
OMP_SET_NUM_THREADS inside the region affects only the regions nested in it.
Call it before the region, or use the NUM_THREADS clause.`,
    examples: {
      wrong: `
      PROGRAM TRIO
C$OMP PARALLEL
      CALL OMP_SET_NUM_THREADS(3)
      PRINT *, 'one of three'
C$OMP END PARALLEL
      END`,
      right: `
      PROGRAM TRIO
      CALL OMP_SET_NUM_THREADS(3)
C$OMP PARALLEL
      PRINT *, 'one of three'
C$OMP END PARALLEL
      END`,
    },
  },

  'private-value-lost': {
    summary: 'a value is used after its private copy has gone',
    rule: `
Private copies vanish at the end of their construct, and the original does not
get their value. LASTPRIVATE copies out the value from the last iteration or
section, which is what the serial program would have left.`,
    examples: {
      wrong: `
      PROGRAM LAST
      X = 0.0
C$OMP PARALLEL DO PRIVATE(X)
      DO I = 1, 8
         X = 0.5*I
      END DO
      PRINT *, X
      END`,
      right: `
      PROGRAM LAST
      X = 0.0
C$OMP PARALLEL DO LASTPRIVATE(X)
      DO I = 1, 8
         X = 0.5*I
      END DO
      PRINT *, X
      END`,
    },
  },

  'unordered-lock-test': {
    summary: 'the output depends on who gets to a lock first',
    rule: `
OMP_TEST_LOCK and OMP_TEST_NEST_LOCK do not wait: they tell whether the lock is
free at that moment. Unless something orders the test against the other thread's
use of the lock, either answer may come. That suits a loop which tries again, or
a program whose result is the same both ways.`,
    examples: {
      wrong: `
      PROGRAM DOOR
      INCLUDE 'omp_lib.h'
      INTEGER*8 LOCK
      LOGICAL FREE
      CALL OMP_INIT_LOCK(LOCK)
C$OMP PARALLEL NUM_THREADS(2)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         CALL OMP_SET_LOCK(LOCK)
         PRINT *, 'in use'
         CALL OMP_UNSET_LOCK(LOCK)
      END IF
      IF (OMP_GET_THREAD_NUM() .EQ. 1) THEN
         FREE = OMP_TEST_LOCK(LOCK)
         IF (FREE) CALL OMP_UNSET_LOCK(LOCK)
      END IF
C$OMP END PARALLEL
      PRINT *, 'free afterwards: ', FREE
      END`,
      right: `
      PROGRAM DOOR
      INCLUDE 'omp_lib.h'
      INTEGER*8 LOCK
      LOGICAL FREE
      CALL OMP_INIT_LOCK(LOCK)
C$OMP PARALLEL NUM_THREADS(2)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         CALL OMP_SET_LOCK(LOCK)
         PRINT *, 'in use'
         CALL OMP_UNSET_LOCK(LOCK)
      END IF
C$OMP BARRIER
      IF (OMP_GET_THREAD_NUM() .EQ. 1) THEN
         FREE = OMP_TEST_LOCK(LOCK)
         IF (FREE) CALL OMP_UNSET_LOCK(LOCK)
      END IF
C$OMP END PARALLEL
      PRINT *, 'free afterwards: ', FREE
      END`,
    },
  },
} satisfies Record<string, CodeDescription>;
