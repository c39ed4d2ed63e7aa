/** The errors against OpenMP's rules for where a directive may stand and what it may say. */

import type { CodeDescription } from './code-description.js';

export const DIRECTIVE_ERRORS = {
  'ordered-binding': {
    summary: 'an ORDERED block has no DO ORDERED to bind to',
    rule: `
An ORDERED block takes its turn from the loop that the thread is working on,
even if the block is in a called procedure. That loop's DO directive must have
the ORDERED clause, which is what makes the team keep count of the turns.`,
    examples: {
      wrong: `
      PROGRAM LIST
C$OMP PARALLEL DO
      DO I = 1, 8
C$OMP ORDERED
         PRINT *, I
C$OMP END ORDERED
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

  'ordered-twice': {
    summary: 'one iteration enters a second ORDERED block',
    rule: `
An iteration has one turn, which passes to the next iteration at END ORDERED.
A loop may hold several ORDERED blocks, on different branches, but an iteration
may enter at most one of them, once. Merge the blocks, or split the loop.`,
    examples: {
      wrong: `
      PROGRAM LIST
C$OMP PARALLEL DO ORDERED PRIVATE(K)
      DO I = 1, 8
         K = I*I
C$OMP ORDERED
         PRINT *, 'number', I
C$OMP END ORDERED
C$OMP ORDERED
         PRINT *, 'square', K
C$OMP END ORDERED
      END DO
      END`,
      right: `
      PROGRAM LIST
C$OMP PARALLEL DO ORDERED PRIVATE(K)
      DO I = 1, 8
         K = I*I
C$OMP ORDERED
         PRINT *, 'number', I
         PRINT *, 'square', K
C$OMP END ORDERED
      END DO
      END`,
    },
  },

  'illegal-branch': {
    summary: 'a jump enters or leaves an OpenMP construct',
    rule: `
A construct is entered at its top and left at its bottom, where the thread
releases a lock or meets its team. GO TO, RETURN, EXIT, ERR= and END= must not
cross its edge; STOP may. Note the result in a variable, and act on it later.`,
    examples: {
      wrong: `
      PROGRAM FIND
      LEAST = 100
C$OMP PARALLEL DO REDUCTION(MIN:LEAST)
      DO I = 1, 99
         IF (I*I .GT. 50) LEAST = I
         IF (I*I .GT. 50) GO TO 10
      END DO
   10 PRINT *, LEAST
      END`,
      right: `
      PROGRAM FIND
      LEAST = 100
C$OMP PARALLEL DO REDUCTION(MIN:LEAST)
      DO I = 1, 99
         IF (I*I .GT. 50) LEAST = MIN(LEAST, I)
      END DO
      PRINT *, LEAST
      END`,
    },
  },

  'illegal-nesting': {
    summary: 'a construct stands inside one that cannot hold it',
    rule: `
BARRIER, DO, SECTIONS and SINGLE need the whole team. So they cannot stand
inside DO, SECTIONS, SINGLE, MASTER, CRITICAL or ORDERED of the same team,
where a thread is on its own. The rule holds through calls. Split the outer
construct in two: the barrier at the end of the first part does the waiting.`,
    examples: {
      wrong: `
      PROGRAM MIRROR
      INTEGER A(8), B(8)
C$OMP PARALLEL DO
      DO I = 1, 8
         A(I) = I
C$OMP BARRIER
         B(I) = A(9 - I)
      END DO
      PRINT *, B
      END`,
      right: `
      PROGRAM MIRROR
      INTEGER A(8), B(8)
C$OMP PARALLEL
C$OMP DO
      DO I = 1, 8
         A(I) = I
      END DO
C$OMP DO
      DO I = 1, 8
         B(I) = A(9 - I)
      END DO
C$OMP END PARALLEL
      PRINT *, B
      END`,
    },
  },

  'data-scope': {
    summary: 'a data-sharing clause is missing or not allowed',
    rule: `
Under DEFAULT(NONE), each variable of a region must be named in a clause. A
variable may stand in one clause only, but for FIRSTPRIVATE with LASTPRIVATE.
COPYIN takes only THREADPRIVATE data, and the REDUCTION variable of a DO must
be shared in the region around it. A MERGEABLE task may work on the originals
of its private variables, so nothing may depend on whether it does.`,
    examples: {
      wrong: `
      PROGRAM CUBES
      INTEGER A(8)
C$OMP PARALLEL DO DEFAULT(NONE) SHARED(A)
      DO I = 1, 8
         K = I*I
         A(I) = K*I
      END DO
      PRINT *, A
      END`,
      right: `
      PROGRAM CUBES
      INTEGER A(8)
C$OMP PARALLEL DO DEFAULT(NONE) SHARED(A) PRIVATE(K)
      DO I = 1, 8
         K = I*I
         A(I) = K*I
      END DO
      PRINT *, A
      END`,
    },
  },

  'loop-variable': {
    summary: 'a DO variable is changed inside its loop',
    rule: `
The number of iterations is fixed when a loop starts, and a DO directive deals
them out in advance. So nothing may assign to the DO variable inside the loop,
and that includes a procedure to which it is passed. Use a step, or a copy.`,
    examples: {
      wrong: `
      PROGRAM ODD
      DO I = 1, 9
         PRINT *, I
         I = I + 1
      END DO
      END`,
      right: `
      PROGRAM ODD
      DO I = 1, 9, 2
         PRINT *, I
      END DO
      END`,
    },
  },
} satisfies Record<string, CodeDescription>;
