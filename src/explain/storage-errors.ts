/** The errors of whole arrays, allocatables and pointers. */

import type { CodeDescription } from './code-description.js';

export const STORAGE_ERRORS = {
  unallocated: {
    summary: 'data is used that has no storage',
    rule: `
An allocatable has no storage before ALLOCATE or after DEALLOCATE, a pointer has
none while it is null, and an optional argument has none when the call leaves
it out. ALLOCATED, ASSOCIATED and PRESENT tell. Compiled code usually crashes.`,
  },

  'shape-mismatch': {
    summary: 'arrays that must conform have different shapes',
    rule: `
The arrays in an assignment, an operation or an elemental call are matched
element by element, so they must have the same extent in every dimension. Their
bounds may differ. Compiled code takes the shape of one, and overruns the other.`,
  },

  dangling: {
    summary: 'a pointer is used after its target has gone',
    rule: `
A target ceases to exist when it is deallocated, or when the procedure that it
is local to returns. Other pointers to it are not told, and even ASSOCIATED
cannot tell. Compiled code reads or overwrites whatever took its place.`,
  },
} satisfies Record<string, CodeDescription>;
