/** The mistakes that show in what a parallel program computes, though no variable races. */

import type { CodeDescription } from './code-description.js';

export const RESULT_MISTAKES = {
  'reduction-misuse': {
    summary: 'a REDUCTION variable is used as if it were the total',
    rule: `
Under REDUCTION each thread has a private copy, and the copies are combined
with the operator of the clause when the construct ends. So the loop must
update the variable with that operator alone, and whatever it reads is only
its own thread's part. Nor can ORDERED fix the order of such a sum.`,
    examples: {
      wrong: `
      PROGRAM PEAK
      M = 0
C$OMP PARALLEL DO REDUCTION(+:M)
      DO I = 1, 8
         M = MAX(M, I)
      END DO
      PRINT *, M
      END`,
      right: `
      PROGRAM PEAK
      M = 0
C$OMP PARALLEL DO REDUCTION(MAX:M)
      DO I = 1, 8
         M = MAX(M, I)
      END DO
      PRINT *, M
      END`,
    },
  },

  'io-race': {
    summary: 'threads use one unit with nothing to order them',
    rule: `
A unit has one connection and one position for the whole program. If threads
open, close, position or read it at once, each gets whatever the others have
left. Writing whole records to one unit is no race: only their order is open.`,
    examples: {
      wrong: `
      PROGRAM LOADER
      INTEGER R(8)
      OPEN (9, STATUS='SCRATCH')
      WRITE (9, '(I4)') (I, I = 1, 8)
      REWIND 9
C$OMP PARALLEL DO
      DO I = 1, 8
         READ (9, *) R(I)
         R(I) = R(I)**2
      END DO
      PRINT *, R
      END`,
      right: `
      PROGRAM LOADER
      INTEGER R(8)
      OPEN (9, STATUS='SCRATCH')
      WRITE (9, '(I4)') (I, I = 1, 8)
      REWIND 9
      READ (9, *) R
C$OMP PARALLEL DO
      DO I = 1, 8
         R(I) = R(I)**2
      END DO
      PRINT *, R
      END`,
    },
  },

  'schedule-dependent': {
    summary: 'printed values change with the schedule or the team size',
    rule: `
A program can be free of races and still compute something else each time:
CRITICAL lets threads in in any order, RAND has one stream for all, and
FIRSTPRIVATE or THREADPRIVATE data goes its own way on each thread. The order
of lines, thread numbers, clocks and the rounding of a sum do not count.`,
    examples: {
      wrong: `
      PROGRAM DRAWS
      INTEGER A(8), SEED
      SEED = 11
C$OMP PARALLEL DO FIRSTPRIVATE(SEED)
      DO I = 1, 8
         SEED = MOD(SEED*171, 30269)
         A(I) = SEED
      END DO
      PRINT *, A
      END`,
      right: `
      PROGRAM DRAWS
      INTEGER A(8), SEED
      SEED = 11
C$OMP PARALLEL DO
      DO I = 1, 8
         A(I) = MOD((SEED + I)*171, 30269)
      END DO
      PRINT *, A
      END`,
    },
  },

  'no-parallelism': {
    summary: 'the directives do not share the work out',
    rule: `
DO shares a loop among the team that meets it, and outside a region that is one
thread. PARALLEL alone makes every thread run all of its body. A loop whose
whole body is ORDERED or CRITICAL runs one iteration at a time. And outside a
region, OMP_GET_NUM_THREADS is 1, so it cannot be used to divide the work.`,
    examples: {
      wrong: `
      PROGRAM FILL
      INTEGER A(8)
C$OMP DO
      DO I = 1, 8
         A(I) = I
      END DO
      PRINT *, A
      END`,
      right: `
      PROGRAM FILL
      INTEGER A(8)
C$OMP PARALLEL DO
      DO I = 1, 8
         A(I) = I
      END DO
      PRINT *, A
      END`,
    },
  },
} satisfies Record<string, CodeDescription>;
