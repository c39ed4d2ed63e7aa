/** The errors of whole arrays, allocatables and pointers. */

import type { CodeDescription } from './code-description.js';

export const STORAGE_ERRORS = {
  unallocated: {
    summary: 'data is used that has no storage',
    rule: `
An allocatable has no storage before ALLOCATE or after DEALLOCATE, a pointer has
none while it is null, and an optional argument has none when the call leaves
it out. ALLOCATED, ASSOCIATED and PRESENT tell. Compiled code usually crashes.`,
    examples: {
      wrong: `
      PROGRAM FILL
      REAL, ALLOCATABLE :: A(:)
      A(1) = 1.0
      PRINT *, A(1)
      END`,
      right: `
      PROGRAM FILL
      REAL, ALLOCATABLE :: A(:)
      ALLOCATE (A(10))
      A(1) = 1.0
      PRINT *, A(1)
      END`,
    },
  },

  'shape-mismatch': {
    summary: 'arrays that must conform have different shapes',
    rule: `
The arrays in an assignment, an operation or an elemental call are matched
element by element, so they must have the same extent in every dimension. Their
bounds may differ. Compiled code takes the shape of one, and overruns the other.`,
    examples: {
      wrong: `
      PROGRAM STEPS
      INTEGER X(4), D(3)
      X = [1, 4, 9, 16]
      D = X(2:4) - X(1:4)
      PRINT *, D
      END`,
      right: `
      PROGRAM STEPS
      INTEGER X(4), D(3)
      X = [1, 4, 9, 16]
      D = X(2:4) - X(1:3)
      PRINT *, D
      END`,
    },
  },

  dangling: {
    summary: 'a pointer is used after its target has gone',
    rule: `
A target ceases to exist when it is deallocated, or when the procedure that it
is local to returns. Other pointers to it are not told, and even ASSOCIATED
cannot tell. Compiled code reads or overwrites whatever took its place.
A use of such a pointer is found by ompf check, and not by ompf run.`,
    examples: {
      wrong: `
      PROGRAM VIEW
      REAL, POINTER :: A(:), HALF(:)
      ALLOCATE (A(10), SOURCE=1.0)
      HALF => A(1:5)
      DEALLOCATE (A)
      PRINT *, SUM(HALF)
      END`,
      right: `
      PROGRAM VIEW
      REAL, POINTER :: A(:), HALF(:)
      ALLOCATE (A(10), SOURCE=1.0)
      HALF => A(1:5)
      PRINT *, SUM(HALF)
      DEALLOCATE (A)
      END`,
    },
  },
} satisfies Record<string, CodeDescription>;
