import { errorsOf, ompf, runFortran, scratch, fortran } from '../support/ompf.js';
import { outcomesOf, team } from './programs.js';

const EVERYTHING_RACES = `
  INCLUDE 'omp_lib.h'
  INTEGER OWNER(40), VALUES(8), LOCK
  N = 0
  CALL OMP_INIT_LOCK(LOCK)
  C$OMP PARALLEL PRIVATE(R)
  C$OMP DO SCHEDULE(DYNAMIC)
  DO I = 1, 40
    OWNER(I) = OMP_GET_THREAD_NUM()
    N = N + 1
  END DO
  C$OMP SINGLE
  PRINT *, 'SINGLE', OMP_GET_THREAD_NUM()
  C$OMP END SINGLE
  CALL OMP_SET_LOCK(LOCK)
  CALL RANDOM_NUMBER(R)
  PRINT *, OMP_GET_THREAD_NUM(), R, OMP_GET_WTIME()
  CALL OMP_UNSET_LOCK(LOCK)
  C$OMP END PARALLEL
  CALL CPU_TIME(T)
  CALL DATE_AND_TIME(VALUES=VALUES)
  PRINT *, N, OWNER, T, VALUES
  END`;

describe('a seed', () => {
  test.each(['native', 'relaxed'])('repeats a run to the byte, in %s memory', async (memory) => {
    const seen = new Set();
    for (let seed = 0; seed < 6; seed++) {
      const first = await runFortran(EVERYTHING_RACES, { seed, memory });
      expect(first).toMatchObject({ exitCode: 0, seed });
      expect(await runFortran(EVERYTHING_RACES, { seed, memory })).toEqual(first);
      seen.add(first.stdout);
    }
    expect(seen.size).toBe(6);
  });

  test('gives a new process, whose workers start late, the same run', async () => {
    const cwd = scratch({ 'p.f': fortran(EVERYTHING_RACES) });
    const { stdout } = await runFortran(EVERYTHING_RACES, { seed: 5, threads: 6 });
    const env = { TZ: 'Asia/Tokyo' };
    const again = await ompf(['run', 'p.f', '--seed', '5', '-t', '6'], { cwd, env });
    expect(again).toEqual({ stdout, stderr: '', status: 0 });
  });

  test('sees four processors and teams of four on any machine', async () => {
    const text = `
      INCLUDE 'omp_lib.h'
      PRINT '(2I2)', OMP_GET_NUM_PROCS(), OMP_GET_MAX_THREADS()
      END`;
    expect((await runFortran(text, { seed: 1 })).stdout).toBe(' 4 4\n');
  });

  test.each([-1, 1.5, 2 ** 31, NaN])('of %s is refused', async (seed) => {
    await expect(runFortran('END', { seed })).rejects.toThrow('the seed must be a whole number');
  });

  test('is picked and printed for relaxed memory', async () => {
    const cwd = scratch({ 'p.f': fortran(EVERYTHING_RACES) });
    const first = await ompf(['run', 'p.f', '--memory', 'relaxed'], { cwd });
    const [, args] = /^ompf: the seed is \d+; replay: ompf (.*)\n$/.exec(first.stderr);
    expect(await ompf(args.split(' '), { cwd })).toEqual({ ...first, stderr: '' });
  });

  test('puts its replay command on a run-time error', async () => {
    const result = await runFortran('INTEGER A(2)\nI = 3\nA(I) = 0\nEND', {
      seed: 9,
      args: ["it's", '$HOME'],
      includeDirs: ['my dir'],
      signZero: false,
      env: { OMP_SCHEDULE: 'guided, 2', OMP_NUM_THREADS: '3' },
    });
    expect(errorsOf(result).map(({ replay }) => replay)).toEqual([
      "OMP_SCHEDULE='guided, 2' ompf run program.f --threads 3 --seed 9 -I 'my dir' " +
        "--no-sign-zero --timeout 30 -- 'it'\\''s' '$HOME'",
    ]);
  });
});

describe('the virtual clock', () => {
  test('passes an hour of SLEEP at once, and wakes sleepers in order', async () => {
    const text = team(
      ['CALL SLEEP(3600); X = 10*X + 1', 'CALL SLEEP(2); X = 10*X + 2', 'X = 10*X + 3'],
      { print: 'X, INT(OMP_GET_WTIME())' },
    );
    expect(await outcomesOf(text, { runs: 10 })).toEqual(['3213600']);
  });

  test('moves on for a loop that waits for it, and with the work done', async () => {
    const text = `
      INCLUDE 'omp_lib.h'
      DOUBLE PRECISION T
      10 IF (OMP_GET_WTIME() .LT. 1) GOTO 10
      T = OMP_GET_WTIME()
      DO I = 1, 500000
        S = S + I
      END DO
      PRINT *, OMP_GET_WTIME() - T .GT. 0.001
      END`;
    expect((await runFortran(text, { seed: 1 })).stdout).toBe(' T\n');
  });
});

describe('rare orders come up', () => {
  test('an update that is lost once, after much other work', async () => {
    const work = 'DO K = 1, 3000; N = N + Y; END DO; X = X + 1';
    expect(await outcomesOf(team([work, work], { print: 'X' }), { runs: 60 })).toEqual(['1', '2']);
  });

  test('all 24 orders of four threads', async () => {
    const threads = [1, 2, 3, 4].map((n) => `CRITICAL; X = 10*X + ${n}; END CRITICAL`);
    expect(await outcomesOf(team(threads, { print: 'X' }))).toHaveLength(24);
  });

  test('a deadlock that needs two threads at one moment of long loops', async () => {
    const nest = (a, b) =>
      `DO K = 1, 500; N = N + Y; END DO; CRITICAL (${a}); CRITICAL (${b}); X = X + 1; ` +
      `END CRITICAL (${b}); END CRITICAL (${a})`;
    const text = team([nest('P', 'Q'), nest('Q', 'P')], { print: 'X' });
    expect(await outcomesOf(text)).toEqual(['2', 'deadlock']);
  });
});

describe('a polling thread lets the others run', () => {
  const set =
    'DO K = 1, 2000; N = N + Z; END DO; CALL OMP_SET_LOCK(L); X = 1; CALL OMP_UNSET_LOCK(L)';
  const before = 'CALL OMP_INIT_LOCK(L)';
  const loops = {
    plainly: 'DO WHILE (X .EQ. 0); END DO',
    'with a count': '10 N = N + 1; FLUSH; IF (X .EQ. 0) GOTO 10',
    'with a count that it tests': 'DO WHILE (X .EQ. 0 .AND. N .GE. 0); N = N + 1; END DO',
    'through a copy': 'DO WHILE (N .EQ. 0); ATOMIC READ; N = X; END DO',
    'by TEST_LOCK':
      'DO WHILE (N .EQ. 0); IF (OMP_TEST_LOCK(L)) THEN; N = X; CALL OMP_UNSET_LOCK(L); END IF; END DO',
    'while it mostly holds the lock':
      'CALL OMP_SET_LOCK(L); DO WHILE (X .EQ. 0); CALL OMP_UNSET_LOCK(L); CALL OMP_SET_LOCK(L); ' +
      'END DO; CALL OMP_UNSET_LOCK(L)',
  };
  test.each(Object.entries(loops))('%s', async (_, loop) => {
    const text = team([`${loop}; A = X`, set], { print: 'A', before });
    expect(await outcomesOf(text, { runs: 24 })).toEqual(['1']);
  });

  test('while another waits for its count', async () => {
    const counter = 'DO WHILE (X .EQ. 0); ATOMIC; Y = Y + 1; FLUSH; END DO';
    const monitor = 'DO WHILE (Y .LT. 5000); FLUSH; END DO; X = 1; FLUSH';
    expect(await outcomesOf(team([counter, monitor], { print: 'X' }), { runs: 8 })).toEqual(['1']);
  });

  test('and a loop that works by storing constants is not taken for one', async () => {
    const text = `
      INTEGER M(300)
      LOGICAL MORE
      M(300) = 1
      MORE = .TRUE.
      DO WHILE (MORE)
        MORE = .FALSE.
        DO I = 1, 299
          IF (M(I) .LT. M(I + 1)) THEN
            M(I) = 1
            MORE = .TRUE.
          END IF
        END DO
      END DO
      PRINT *, M(1)
      END`;
    expect(await outcomesOf(text, { runs: 4 })).toEqual(['1']);
  });
});

describe('a run that cannot go on ends at once', () => {
  test.each([
    ['deadlock', 'DO WHILE (X .EQ. 0); FLUSH; END DO'],
    ['deadlock', 'DO WHILE (X .EQ. 0); N = N + 1; FLUSH; END DO'],
    ['deadlock', '10 Y = Y + 1; IF (X .EQ. 0) GOTO 10'],
    ['barrier-mismatch', 'BARRIER'],
  ])('with %s for %s', async (code, text) => {
    expect(await outcomesOf(team([text, 'Z = 1']), { runs: 16 })).toEqual([code]);
  });
});
