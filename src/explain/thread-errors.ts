/** The errors in how threads wait for each other and share data. */

import type { CodeDescription } from './code-description.js';

export const THREAD_ERRORS = {
  deadlock: {
    summary: 'threads wait for each other for ever',
    rule: `
A thread waits for a lock or a CRITICAL section that will never be released:
its holder is waiting in turn, or has ended, or is the thread itself. Threads
that take two locks in opposite orders may get through by luck, and ompf check
reports them even so. Take locks in one order everywhere, and release each.`,
    examples: {
      wrong: `
      PROGRAM PAIR
C$OMP PARALLEL SECTIONS
C$OMP CRITICAL (PEN)
C$OMP CRITICAL (INK)
      PRINT *, 'a letter'
C$OMP END CRITICAL (INK)
C$OMP END CRITICAL (PEN)
C$OMP SECTION
C$OMP CRITICAL (INK)
C$OMP CRITICAL (PEN)
      PRINT *, 'a drawing'
C$OMP END CRITICAL (PEN)
C$OMP END CRITICAL (INK)
C$OMP END PARALLEL SECTIONS
      END`,
      right: `
      PROGRAM PAIR
C$OMP PARALLEL SECTIONS
C$OMP CRITICAL (PEN)
C$OMP CRITICAL (INK)
      PRINT *, 'a letter'
C$OMP END CRITICAL (INK)
C$OMP END CRITICAL (PEN)
C$OMP SECTION
C$OMP CRITICAL (PEN)
C$OMP CRITICAL (INK)
      PRINT *, 'a drawing'
C$OMP END CRITICAL (INK)
C$OMP END CRITICAL (PEN)
C$OMP END PARALLEL SECTIONS
      END`,
    },
  },

  'barrier-mismatch': {
    summary: 'only part of a team reaches a barrier',
    rule: `
Every thread of a team must meet the same BARRIER, DO, SECTIONS and SINGLE
directives, in the same order. Do not put one under a condition that differs
from thread to thread.`,
    examples: {
      wrong: `
      PROGRAM MEET
      INCLUDE 'omp_lib.h'
C$OMP PARALLEL NUM_THREADS(2)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         PRINT *, 'ready'
C$OMP BARRIER
      END IF
      PRINT *, 'go'
C$OMP END PARALLEL
      END`,
      right: `
      PROGRAM MEET
      INCLUDE 'omp_lib.h'
C$OMP PARALLEL NUM_THREADS(2)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         PRINT *, 'ready'
      END IF
C$OMP BARRIER
      PRINT *, 'go'
C$OMP END PARALLEL
      END`,
    },
  },

  'lock-misuse': {
    summary: 'a lock is used against its rules',
    rule: `
A lock must be initialised before it is used. Only the thread that set it may
unset it, and it must be free when it is destroyed. Simple and nestable locks
each have their own routines.`,
    examples: {
      wrong: `
      PROGRAM TALLY
      INCLUDE 'omp_lib.h'
      INTEGER (OMP_LOCK_KIND) LOCK
      N = 0
C$OMP PARALLEL
      CALL OMP_SET_LOCK(LOCK)
      N = N + 1
      CALL OMP_UNSET_LOCK(LOCK)
C$OMP END PARALLEL
      PRINT *, N
      END`,
      right: `
      PROGRAM TALLY
      INCLUDE 'omp_lib.h'
      INTEGER (OMP_LOCK_KIND) LOCK
      N = 0
      CALL OMP_INIT_LOCK(LOCK)
C$OMP PARALLEL
      CALL OMP_SET_LOCK(LOCK)
      N = N + 1
      CALL OMP_UNSET_LOCK(LOCK)
C$OMP END PARALLEL
      CALL OMP_DESTROY_LOCK(LOCK)
      PRINT *, N
      END`,
    },
  },

  'data-race': {
    summary: 'threads use one variable with nothing between them',
    rule: `
Two threads touch the same storage, at least one of them writes, and no barrier,
lock, CRITICAL, ATOMIC or ORDERED puts one access before the other. The result
then depends on timing, even if it is nearly always right. A sum wants
REDUCTION, a temporary wants PRIVATE, and a value that one thread makes for the
others wants a barrier. If an iteration needs the result of another, the loop
cannot run in parallel as it stands.`,
    examples: {
      wrong: `
      PROGRAM ADD
      TOTAL = 0.0
C$OMP PARALLEL DO
      DO I = 1, 100
         TOTAL = TOTAL + I
      END DO
      PRINT *, TOTAL
      END`,
      right: `
      PROGRAM ADD
      TOTAL = 0.0
C$OMP PARALLEL DO REDUCTION(+:TOTAL)
      DO I = 1, 100
         TOTAL = TOTAL + I
      END DO
      PRINT *, TOTAL
      END`,
    },
  },

  'missing-flush': {
    summary: 'a handshake lacks a FLUSH, or a name in its list',
    rule: `
Each thread may keep a view of its own of shared variables, and only a flush
makes that view agree with memory. To pass data with a flag, the writer flushes
the data and the flag together, sets the flag, and flushes it. The reader
flushes the flag each time it looks, and then flushes both before it reads the
data. A FLUSH with no list covers everything. ompf explore --memory relaxed
shows what can happen otherwise.`,
    examples: {
      wrong: `
      PROGRAM POST
      INCLUDE 'omp_lib.h'
      INTEGER FLAG, LETTER
      DATA FLAG, LETTER /0, 0/
C$OMP PARALLEL NUM_THREADS(2)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         LETTER = 42
C$OMP FLUSH(FLAG)
         FLAG = 1
C$OMP FLUSH(FLAG)
      ELSE
         DO WHILE (FLAG .EQ. 0)
C$OMP FLUSH(FLAG)
         END DO
C$OMP FLUSH(FLAG, LETTER)
         PRINT *, LETTER
      END IF
C$OMP END PARALLEL
      END`,
      right: `
      PROGRAM POST
      INCLUDE 'omp_lib.h'
      INTEGER FLAG, LETTER
      DATA FLAG, LETTER /0, 0/
C$OMP PARALLEL NUM_THREADS(2)
      IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
         LETTER = 42
C$OMP FLUSH(FLAG, LETTER)
         FLAG = 1
C$OMP FLUSH(FLAG)
      ELSE
         DO WHILE (FLAG .EQ. 0)
C$OMP FLUSH(FLAG)
         END DO
C$OMP FLUSH(FLAG, LETTER)
         PRINT *, LETTER
      END IF
C$OMP END PARALLEL
      END`,
    },
  },

  uninitialized: {
    summary: 'a private copy is read before it has a value',
    rule: `
PRIVATE gives each thread a new variable, which does not start with the value
of the original. FIRSTPRIVATE copies that value in. Likewise, what the serial
part stores in THREADPRIVATE data reaches the other threads only by COPYIN.`,
    examples: {
      wrong: `
      PROGRAM SCALE
      REAL A(8)
      FACTOR = 2.5
C$OMP PARALLEL DO PRIVATE(FACTOR)
      DO I = 1, 8
         A(I) = FACTOR*I
      END DO
      PRINT *, A
      END`,
      right: `
      PROGRAM SCALE
      REAL A(8)
      FACTOR = 2.5
C$OMP PARALLEL DO FIRSTPRIVATE(FACTOR)
      DO I = 1, 8
         A(I) = FACTOR*I
      END DO
      PRINT *, A
      END`,
    },
  },
} satisfies Record<string, CodeDescription>;
