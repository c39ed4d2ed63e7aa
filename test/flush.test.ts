import { Run } from '../src/runtime/layout.js';
import { fortran, runFortran } from './support/ompf.js';
import { supervised } from './support/supervised.js';

const ENGINES = ['tree', 'wasm'];

/** Thread 0 hands 42 to thread 1, which spins until `FLAG` is set. Both use `fence` alone. */
function handshake(declarations, fence) {
  return `
    USE OMP_LIB
    INTEGER FLAG, ITEM
    ${declarations}
    FLAG = 0
    ITEM = 0
    C$OMP PARALLEL NUM_THREADS(2)
    IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
      ITEM = 42
      ${fence}
      FLAG = 1
      ${fence}
    ELSE
      DO WHILE (FLAG .EQ. 0)
        ${fence}
      END DO
      ${fence}
      PRINT '(I2)', ITEM
    END IF
    C$OMP END PARALLEL
    END
    SUBROUTINE FENCE
    C$OMP FLUSH
    END
    SUBROUTINE PASS(LOCK)
    CALL OMP_SET_LOCK(LOCK)
    CALL OMP_UNSET_LOCK(LOCK)
    END`;
}

/** The engines must not keep a flushed variable in a register; `relaxed` grants nothing more. */
const MODES = [
  ...ENGINES.map((engine) => ({ engine })),
  ...[1, 2, 3, 4].map((seed) => ({ seed, memory: 'relaxed' })),
];

describe('what a flush covers', () => {
  test.each([
    ['a list of variables', '', 'C$OMP FLUSH(FLAG, ITEM)'],
    ['a listed COMMON block', 'COMMON /BOX/ FLAG, ITEM', 'C$OMP FLUSH(/BOX/)'],
    ['shared locals, with no list', '', 'C$OMP FLUSH'],
    ['saved variables', 'SAVE FLAG, ITEM', 'C$OMP FLUSH'],
    [
      'what is equivalenced to COMMON',
      'COMMON K(2); EQUIVALENCE (K,FLAG), (K(2),ITEM)',
      'CALL FENCE',
    ],
    ["a caller's shared locals", '', 'CALL FENCE'],
    ['all, implied by CRITICAL', '', 'C$OMP CRITICAL\nC$OMP END CRITICAL'],
    ['all, implied by the lock routines', 'CALL OMP_INIT_LOCK(L)', 'CALL PASS(L)'],
    ['all, implied by an inner PARALLEL', '', 'C$OMP PARALLEL\nC$OMP END PARALLEL'],
  ])('%s', async (_, declarations, fence) => {
    for (const mode of MODES) {
      const { stdout, exitCode } = await runFortran(handshake(declarations, fence), mode);
      expect({ mode, stdout, exitCode }).toEqual({ mode, stdout: '42\n', exitCode: 0 });
    }
  });

  test.each([
    ['BARRIER', 'C$OMP BARRIER'],
    ['END DO', 'C$OMP DO\nDO I = 1, 2\nEND DO'],
    ['END SECTIONS', 'C$OMP SECTIONS\nCONTINUE\nC$OMP END SECTIONS'],
    ['END SINGLE', 'C$OMP SINGLE\nC$OMP END SINGLE'],
  ])('all, implied by %s', async (_, construct) => {
    for (const mode of MODES) {
      const source = `
        USE OMP_LIB
        ITEM = 0
        C$OMP PARALLEL NUM_THREADS(2) PRIVATE(OLD)
        OLD = ITEM
        C$OMP BARRIER
        IF (OMP_GET_THREAD_NUM() .EQ. 0) ITEM = 42
        ${construct}
        IF (OMP_GET_THREAD_NUM() .EQ. 1) PRINT '(I2)', ITEM
        C$OMP END PARALLEL
        END`;
      expect((await runFortran(source, mode)).stdout).toBe('42\n');
    }
  });

  test('its own variable, implied by ATOMIC', async () => {
    for (const mode of MODES) {
      const source = `
        N = 0
        C$OMP PARALLEL NUM_THREADS(3) PRIVATE(K)
        C$OMP ATOMIC
        N = N + 1
        10 CONTINUE
        C$OMP ATOMIC READ
        K = N
        IF (K .LT. 3) GO TO 10
        C$OMP END PARALLEL
        PRINT '(I1)', N
        END`;
      expect((await runFortran(source, mode)).stdout).toBe('3\n');
    }
  });
});

test.each(ENGINES)('the neighbour handshake finishes with 16 threads (%s)', async (engine) => {
  const source = `
    USE OMP_LIB
    INTEGER ISYNC(0:15)
    DO ROUND = 1, 20
    C$OMP PARALLEL DEFAULT(PRIVATE) SHARED(ISYNC)
      IAM = OMP_GET_THREAD_NUM()
      NEIGH = MOD(IAM + 1, OMP_GET_NUM_THREADS())
      ISYNC(IAM) = 0
    C$OMP BARRIER
      ISYNC(IAM) = 1
    C$OMP FLUSH(ISYNC)
      DO WHILE (ISYNC(NEIGH) .EQ. 0)
    C$OMP FLUSH(ISYNC)
      END DO
    C$OMP END PARALLEL
    END DO
    PRINT '(16I1)', ISYNC
    END`;
  expect((await runFortran(source, { threads: 16, engine })).stdout).toBe(`${'1'.repeat(16)}\n`);
});

test.each(ENGINES)('two threads never both read a stale flag (%s)', async (engine) => {
  // A barrier every few rounds keeps the threads close enough to collide.
  const source = `
    USE OMP_LIB
    PARAMETER (N = 200000)
    INTEGER FLAG(N,0:1), SEEN(N,0:1), BOTH
    C$OMP PARALLEL NUM_THREADS(2) PRIVATE(ME)
    ME = OMP_GET_THREAD_NUM()
    DO I = 1, N
      IF (MOD(I, 16) .EQ. 1) THEN
    C$OMP BARRIER
      END IF
      FLAG(I,ME) = 1
    C$OMP FLUSH(FLAG)
      SEEN(I,ME) = FLAG(I,1-ME)
    END DO
    C$OMP END PARALLEL
    BOTH = 0
    DO I = 1, N
      IF (SEEN(I,0) + SEEN(I,1) .EQ. 0) BOTH = BOTH + 1
    END DO
    PRINT '(I0)', BOTH
    END`;
  expect((await runFortran(source, { engine })).stdout).toBe('0\n');
});

// No run on x86 can show a fence that is too weak, so this looks at what makes it one.
test.each(ENGINES)(
  'the flushes of all threads act on one word, in the %s engine',
  async (engine) => {
    const source = fortran(`
    C$OMP PARALLEL NUM_THREADS(3)
    DO I = 1, 1000
      C$OMP FLUSH
      C$OMP FLUSH(X)
    END DO
    C$OMP END PARALLEL
    END`);
    let flushes;
    await supervised({ source, engine }, { onTick: (words) => (flushes = words[Run.fence]) });
    expect(flushes).toBe(6000);
  },
);
