/** The errors that need no threads. */

import type { CodeDescription } from './code-description.js';

export const SERIAL_ERRORS = {
  syntax: {
    summary: 'the source is not Fortran',
    rule: `
Fixed form gives each column a meaning. C, * or ! in column 1 makes a comment,
columns 1 to 5 hold a label, a mark in column 6 continues the line before, and
the statement fills columns 7 to 72. The code also covers statements that are
well formed and make no sense, such as a jump to a label that does not exist.`,
    examples: {
      wrong: `
      PROGRAM MEAN
      X = (3.0 + 4.0 / 2.0
      PRINT *, X
      END`,
      right: `
      PROGRAM MEAN
      X = (3.0 + 4.0) / 2.0
      PRINT *, X
      END`,
    },
  },

  unsupported: {
    summary: 'valid Fortran or OpenMP that ompf lacks',
    rule: `
ompf runs Fortran in both source forms, with OpenMP. What it lacks it refuses by
name, and never guesses at: coarrays, submodules, calls of C and REAL*16 are
among those. Write the same thing another way, or use a compiler.`,
    examples: {
      wrong: `
      PROGRAM THIRD
      REAL*16 X
      X = 1
      PRINT *, X/3
      END`,
      right: `
      PROGRAM THIRD
      REAL*8 X
      X = 1
      PRINT *, X/3
      END`,
    },
  },

  limit: {
    summary: 'the program is past a stated limit',
    rule: `
There are limits on the size of the source, on nesting, on the depth of calls,
on memory and on threads, all far above what real programs need. --max-memory
and --max-output set lower ones. The message names the limit. The usual cause
is a recursion or an output loop that never ends.`,
    examples: {
      wrong: `
      PROGRAM DOWN
      CALL COUNT(3)
      END

      RECURSIVE SUBROUTINE COUNT(N)
      CALL COUNT(N - 1)
      PRINT *, N
      END`,
      right: `
      PROGRAM DOWN
      CALL COUNT(3)
      END

      RECURSIVE SUBROUTINE COUNT(N)
      IF (N .GT. 1) CALL COUNT(N - 1)
      PRINT *, N
      END`,
    },
  },

  bounds: {
    summary: 'a subscript or a substring is out of range',
    rule: `
A subscript must lie within the declared bounds, which start at 1 unless the
declaration says otherwise. Thread numbers start at 0. Compiled code reads or
overwrites whatever lies next to the array. Some old programs overrun on
purpose: run those with --no-bounds-check.`,
    examples: {
      wrong: `
      PROGRAM TABLE
      INTEGER SQUARE(10)
      DO I = 0, 10
         SQUARE(I) = I*I
      END DO
      PRINT *, SQUARE
      END`,
      right: `
      PROGRAM TABLE
      INTEGER SQUARE(0:10)
      DO I = 0, 10
         SQUARE(I) = I*I
      END DO
      PRINT *, SQUARE
      END`,
    },
  },

  'divide-by-zero': {
    summary: 'an integer is divided by zero',
    rule: `
An integer division, or MOD, by zero has no result. A real division by zero is
not an error: it gives Infinity or NaN, as in compiled code.`,
    examples: {
      wrong: `
      PROGRAM SHARE
      DO N = 0, 3
         PRINT *, 12/N
      END DO
      END`,
      right: `
      PROGRAM SHARE
      DO N = 1, 3
         PRINT *, 12/N
      END DO
      END`,
    },
  },

  io: {
    summary: 'an input or output statement has failed',
    rule: `
A statement that meets a missing file, bad data, the end of a file or a format
that does not fit its list ends the program, unless it has ERR=, END= or
IOSTAT= to say what should happen instead.`,
    examples: {
      wrong: `
      PROGRAM NUMBER
      CHARACTER*5 TEXT
      TEXT = 'seven'
      READ (TEXT, '(I5)') N
      PRINT *, N
      END`,
      right: `
      PROGRAM NUMBER
      CHARACTER*5 TEXT
      TEXT = 'seven'
      READ (TEXT, '(I5)', IOSTAT=IOS) N
      IF (IOS .EQ. 0) PRINT *, N
      IF (IOS .NE. 0) PRINT *, 'not a number: ', TEXT
      END`,
    },
  },

  'undefined-procedure': {
    summary: 'a procedure is called and is nowhere defined',
    rule: `
Every subroutine and function must be intrinsic or be defined in one of the
files of the program: name them all, as in ompf run main.f lib.f. An array that
is not declared looks like a function, and so gets this code too.`,
    examples: {
      wrong: `
      PROGRAM GREET
      CALL HELO
      END

      SUBROUTINE HELLO
      PRINT *, 'hello'
      END`,
      right: `
      PROGRAM GREET
      CALL HELLO
      END

      SUBROUTINE HELLO
      PRINT *, 'hello'
      END`,
    },
  },

  'argument-mismatch': {
    summary: 'a call does not fit the procedure',
    rule: `
The actual arguments must agree with the dummy arguments in number and in type.
A call passes addresses and converts nothing, so the bits of an INTEGER that is
given for a REAL are read as some quite different number.`,
    examples: {
      wrong: `
      PROGRAM HALVE
      CALL SHOW(3)
      END

      SUBROUTINE SHOW(X)
      PRINT *, X/2
      END`,
      right: `
      PROGRAM HALVE
      CALL SHOW(3.0)
      END

      SUBROUTINE SHOW(X)
      PRINT *, X/2
      END`,
    },
  },

  timeout: {
    summary: 'the time limit has run out',
    rule: `
The run took longer than --timeout allows. The message says where each thread
was, and the exit status is 124. Look there for a loop that cannot end, or give
the program more time. To see it, run the wrong program with --timeout 1.`,
    examples: {
      wrong: `
      PROGRAM STEPS
      X = 0.0
      DO WHILE (X .NE. 1.0)
         X = X + 0.1
      END DO
      PRINT *, X
      END`,
      right: `
      PROGRAM STEPS
      X = 0.0
      DO WHILE (X .LT. 0.95)
         X = X + 0.1
      END DO
      PRINT *, X
      END`,
    },
  },

  interrupted: {
    summary: 'the run was ended by Ctrl-C',
    rule: `
The message says where each thread was and what it was waiting for, which is
the quickest way to find out why a program seems to hang. What the program had
written is kept, and the exit status is 130.`,
  },

  internal: {
    summary: 'ompf itself has failed',
    rule: `
This is a fault in ompf, and not in the program. The exit status is 70. Please
report it with the program, the command and the output of ompf --version. Until
it is mended, --engine tree may get round it.`,
  },
} satisfies Record<string, CodeDescription>;
