import fs from 'node:fs';
import path from 'node:path';
import {
  casesIn,
  errorsOf,
  fortran,
  ompf,
  runCase,
  runFortran,
  sample,
  scratch,
} from './support/ompf.js';

const numbers = (text) => text.trim().split(/\s+/).filter(Boolean).map(Number);

function sequence(first, last, step) {
  const count = Math.max(0, Math.floor((last - first) / step) + 1);
  return Array.from({ length: count }, (_, k) => first + k * step);
}

async function onlyError(text, options = { threads: 3 }) {
  const result = await runFortran(text, options);
  const errors = errorsOf(result);
  expect(errors).toHaveLength(1);
  const lines = [errors[0], ...(errors[0].related ?? [])].map(({ line }) => line);
  return { ...errors[0], lines, exitCode: result.exitCode, stdout: result.stdout };
}

describe('blocks run one at a time, in the order of the iterations', () => {
  const schedules = [
    'static',
    'static,1',
    'static,4',
    'dynamic',
    'dynamic,3',
    'guided',
    'guided,2',
  ];
  const loops = [
    [1, 29, 1],
    [40, -7, -3],
    [5, 6, 1],
    [3, 2, 1],
  ];

  test.each(schedules)('under %s, whether or not all enter', async (schedule) => {
    const source = `
      READ *, LB, UB, ST
      CALL WALK(LB, INT(UB), INT(ST))
      END
      SUBROUTINE WALK(LB, LAST, ISTEP)
      C$OMP PARALLEL DO ORDERED SCHEDULE(RUNTIME)
      DO I = LB, LAST, ISTEP
        IF (MOD(I, 4) .NE. 0) THEN
      C$OMP ORDERED
          PRINT *, I
      C$OMP END ORDERED
        END IF
      END DO
      END`;
    for (const [threads, engine] of [1, 2, 5].flatMap((n) => [
      [n, 'tree'],
      [n, 'wasm'],
    ])) {
      for (const loop of loops) {
        const env = { OMP_SCHEDULE: schedule };
        const { stdout } = await runFortran(source, { threads, engine, env, stdin: `${loop}\n` });
        expect(numbers(stdout)).toEqual(sequence(...loop).filter((i) => i % 4 !== 0));
      }
    }
  });

  test('code before and after the block overlaps with other iterations', async () => {
    // Iteration 1 enters only once 2 has begun, and ends only once 2 has been through its block.
    const { stdout, exitCode } = await runFortran(`
      INTEGER STAGE
      STAGE = 0
      C$OMP PARALLEL DO ORDERED SCHEDULE(STATIC,1) NUM_THREADS(2)
      DO I = 1, 2
        IF (I .EQ. 2) STAGE = 1
        CALL AWAIT(STAGE, 1)
      C$OMP ORDERED
        PRINT *, I
        IF (I .EQ. 2) STAGE = 2
      C$OMP END ORDERED
        CALL AWAIT(STAGE, 2)
      END DO
      END
      SUBROUTINE AWAIT(K, N)
      10 CONTINUE
      C$OMP FLUSH
      IF (K .LT. N) GO TO 10
      END`);
    expect([numbers(stdout), exitCode]).toEqual([[1, 2], 0]);
  });
});

describe('an ORDERED in a called routine binds to the current DO', () => {
  const folder = () =>
    scratch({
      'p.f': fortran(`
        CALL SUB(2, 3000, 3)
        END
        SUBROUTINE SUB(LB, UB, ST)
        INTEGER UB, ST
        C$OMP PARALLEL
        C$OMP DO ORDERED SCHEDULE(DYNAMIC)
        DO I = LB, UB, ST
          CALL WORK(I)
        END DO
        C$OMP END PARALLEL
        END
        SUBROUTINE WORK(K)
        C$OMP ORDERED
        WRITE(*,*) K
        C$OMP END ORDERED
        END`),
    });

  test('and prints in order to a pipe', async () => {
    const { stdout } = await ompf(['run', 'p.f', '-t', '4'], { cwd: folder() });
    expect(numbers(stdout)).toEqual(sequence(2, 3000, 3));
  });

  test('and to a file', async () => {
    const cwd = folder();
    const file = fs.openSync(path.join(cwd, 'out'), 'w');
    await ompf(['run', 'p.f', '-t', '4'], { cwd, stdio: ['pipe', file, 'pipe'] });
    fs.closeSync(file);
    expect(numbers(fs.readFileSync(path.join(cwd, 'out'), 'utf8'))).toEqual(sequence(2, 3000, 3));
  });
});

test('after NOWAIT, a thread may be thousands of ordered loops ahead', async () => {
  // Each loop's first iteration is thread 0's, and thread 1 starts only when 0 has done them all.
  const { stdout } = await runFortran(`
    USE OMP_LIB
    PARAMETER (N = 5000)
    INTEGER H(N), DONE
    DATA H /N*0/, DONE /0/
    C$OMP PARALLEL NUM_THREADS(2)
    DO WHILE (OMP_GET_THREAD_NUM() .EQ. 1 .AND. DONE .EQ. 0)
    C$OMP FLUSH
    END DO
    DO K = 1, N
    C$OMP DO ORDERED SCHEDULE(STATIC,1)
      DO I = 1, 2
    C$OMP ORDERED
        H(K) = 10*H(K) + I
    C$OMP END ORDERED
      END DO
    C$OMP END DO NOWAIT
    END DO
    C$OMP MASTER
    DONE = 1
    C$OMP FLUSH
    C$OMP END MASTER
    C$OMP END PARALLEL
    M = 0
    DO K = 1, N
      IF (H(K) .EQ. 12) M = M + 1
    END DO
    PRINT *, M
    END`);
  expect(numbers(stdout)).toEqual([5000]);
});

describe('ordered-binding', () => {
  const BLOCK = `
    C$OMP ORDERED
    PRINT *, 'IN'
    C$OMP END ORDERED`;

  test.each([
    ['a region with no DO', `C$OMP PARALLEL${BLOCK}\nC$OMP END PARALLEL`],
    ['a DO without the clause', `C$OMP PARALLEL DO\nDO I = 1, 2${BLOCK}\nEND DO`],
  ])('is found before the run in %s', async (_, body) => {
    const error = await onlyError(`PRINT *, 'BEGUN'\n${body}\nEND`);
    expect(error).toMatchObject({ code: 'ordered-binding', exitCode: 1, stdout: '' });
  });

  test.each([
    ['serial code', 'CALL SUB'],
    ['a region with no DO', 'C$OMP PARALLEL\nCALL SUB\nC$OMP END PARALLEL'],
    ['a DO without the clause', 'C$OMP PARALLEL DO\nDO I = 1, 2\nCALL SUB\nEND DO'],
    [
      'a new team inside an ordered DO',
      'C$OMP PARALLEL DO ORDERED\nDO I = 1, 2\nC$OMP PARALLEL\nCALL SUB\nC$OMP END PARALLEL\nEND DO',
    ],
  ])('is found when it is reached from %s', async (_, body) => {
    const error = await onlyError(`PRINT *, 'BEGUN'\n${body}\nEND\nSUBROUTINE SUB${BLOCK}\nEND`);
    expect(error).toMatchObject({ code: 'ordered-binding', exitCode: 2, stdout: ' BEGUN\n' });
  });
});

describe('ordered-twice', () => {
  const program = (second) => `
    C$OMP PARALLEL DO ORDERED
    DO I = 10, 30, 5
      CALL ONE
      IF (I .EQ. 20) CALL ${second}
    END DO
    END
    SUBROUTINE ONE
    C$OMP ORDERED
    C$OMP END ORDERED
    END
    SUBROUTINE TWO
    C$OMP ORDERED
    C$OMP END ORDERED
    END`;

  test.each([
    ['ONE', 8],
    ['TWO', 12],
  ])('names the iteration and both lines when %s follows ONE', async (second, line) => {
    for (const threads of [1, 3]) {
      const error = await onlyError(program(second), { threads });
      expect(error).toMatchObject({ code: 'ordered-twice', line, exitCode: 2 });
      expect(error.message).toContain('I=20');
      expect(error.lines.slice(1)).toContain(8);
    }
  });
});

describe('illegal-branch', () => {
  const program = (before, inside) => `
    CALL SUB(1)
    END
    SUBROUTINE SUB(K)
    C$OMP DO ORDERED
    DO I = 1, 4
      ${before}
    C$OMP ORDERED
      ${inside}
    20 CONTINUE
    C$OMP END ORDERED
    30 CONTINUE
    END DO
    END`;

  test.each([
    'GO TO 30',
    'GO TO (20, 30), K',
    'IF (K) 20, 20, 30',
    'ASSIGN 30 TO L; GO TO L, (30)',
    'RETURN',
    'CYCLE',
    'READ (*, *, END=30) X',
    'WRITE (*, *, ERR=30) K',
  ])('is %s out of the block', async (jump) => {
    const error = await onlyError(program('CONTINUE', jump));
    expect(error).toMatchObject({ code: 'illegal-branch', line: 8, exitCode: 1 });
  });

  test('is a jump into the block', async () => {
    const error = await onlyError(program('IF (K .EQ. 2) GO TO 20', 'CONTINUE'));
    expect(error).toMatchObject({ code: 'illegal-branch', line: 6 });
  });

  test('a block closed by a second ORDERED is told of END ORDERED', async () => {
    const error = await onlyError(
      program('CONTINUE', 'CONTINUE').replace('END ORDERED', 'ORDERED'),
    );
    expect(`${error.message} ${error.help}`).toContain('END ORDERED');
  });
});

describe('the gate counts past 2^32 iterations', () => {
  // Thread 1 starts at iteration 2^32, and comes to the gate long before thread 0.
  const text = `
    INTEGER*8 I
    C$OMP PARALLEL DO ORDERED SCHEDULE(STATIC) NUM_THREADS(2)
    DO I = 1, 2_8**33
      IF (I .EQ. 1) CALL SLEEP(1)
      C$OMP ORDERED
      PRINT '(I0)', I
      STOP
      C$OMP END ORDERED
    END DO
    END`;
  test.concurrent.each([{ engine: 'tree' }, { engine: 'wasm' }, { seed: 1 }])(
    'with %j',
    async (options) => {
      expect(await runFortran(text, options)).toMatchObject({ stdout: '1\n', exitCode: 0 });
    },
  );
});

describe('repeated runs show no stray failure', () => {
  const programs = [...casesIn('openmp'), ...casesIn('clean')].filter(({ file }) =>
    /\$OMP.*(ORDERED|FLUSH)/i.test(fs.readFileSync(file, 'latin1')),
  );

  test.each(sample(programs, 3))('$name', async (program) => {
    for (let round = 0; round < 50; round++) {
      const { stdout, exitCode } = await runCase(program, { threads: [2, 3, 4, 7][round % 4] });
      expect([stdout, exitCode]).toEqual([program.out.toString('latin1'), 0]);
    }
  });
});
