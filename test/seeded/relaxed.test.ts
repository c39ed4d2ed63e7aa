import path from 'node:path';
import { explore } from '../../dist/index.js';
import { casesIn, ROOT, sample, scratch } from '../support/ompf.js';
import { exploreFortran, outcomesOf, team } from './programs.js';

const relaxed = { memory: 'relaxed' };

describe('litmus tests give exactly what OpenMP allows', () => {
  const send = 'X = 1; FLUSH(X, Y); Y = 1; FLUSH(Y)';
  const receive = 'FLUSH(Y); A = Y; FLUSH(X, Y); B = X';
  const dekker = (own, other, result, flush) =>
    `${own} = 1; ${flush}; IF (${other} .EQ. 0) ${result} = 1`;
  test.each([
    ['a message, flushed on both sides', [send, receive], '00 01 11'],
    ['a message that the writer leaves out', ['X = 1; Y = 1; FLUSH(Y)', receive], '00 01 10 11'],
    ['a message that the reader leaves out', [send, 'FLUSH(Y); A = Y; B = X'], '00 01 10 11'],
    ['a message that the reader never flushes', [send, 'A = Y; B = X'], '00 01 10 11'],
    [
      'a message behind an ATOMIC flag, which flushes only itself',
      ['X = 1; ATOMIC WRITE; Y = 1', 'ATOMIC READ; A = Y; B = X'],
      '00 01 10 11',
    ],
    [
      'a message behind CRITICAL',
      ['X = 1; CRITICAL; Y = 1; END CRITICAL', 'CRITICAL; A = Y; END CRITICAL; B = X'],
      '00 01 11',
    ],
    ['Dekker', [dekker('X', 'Y', 'A', 'FLUSH'), dekker('Y', 'X', 'B', 'FLUSH')], '00 01 10'],
    ['two reads of one variable', ['X = 1; X = 2', 'A = X; B = X'], '00 01 02 11 12 22'],
    ['a read of its own write', ['X = 1; A = X', 'X = 2; B = X'], '11 12 22'],
  ])('%s', async (_, threads, expected) => {
    expect((await outcomesOf(team(threads), { ...relaxed, runs: 80 })).join(' ')).toBe(expected);
  });

  test('unflushed writes may reach memory in any order', async () => {
    const text = team(['X = 1; Y = 2', 'Y = 1; X = 2'], { print: 'X, Y' });
    expect(await outcomesOf(text, relaxed)).toEqual(['11', '12', '21', '22']);
    expect(await outcomesOf(text)).toEqual(['12', '21', '22']);
  });

  test('readers that flush agree on the order of two writes', async () => {
    const iriw = (flush) =>
      team(['X = 1', 'Y = 1', `A = X; ${flush}; B = Y`, `C = Y; ${flush}; D = X`], {
        print: 'A, B, C, D',
      });
    expect(await outcomesOf(iriw('FLUSH'), { ...relaxed, runs: 100 })).not.toContain('1010');
    expect(await outcomesOf(iriw('CONTINUE'), { ...relaxed, runs: 100 })).toContain('1010');
  });

  test('a stale value is whole, and is the one from before the write', async () => {
    const before = "CHARACTER*7 S; DOUBLE PRECISION P; DATA S /'initial'/; P = 0.1D0";
    const threads = ["S = 'changed'; P = 0.7D0", "PRINT '(A, F18.15)', S, P"];
    const found = await outcomesOf(team(threads, { before, print: '0' }), {
      ...relaxed,
      runs: 100,
    });
    expect(found.map((text) => text.split('\n')[0])).toEqual([
      'changed 0.100000000000000',
      'changed 0.700000000000000',
      'initial 0.100000000000000',
      'initial 0.700000000000000',
    ]);
  });
});

describe('a correct program is correct under every seed', () => {
  test('with neighbouring bytes written by different threads', async () => {
    const text = `
      CHARACTER*11 S
      INTEGER*1 B(11)
      S = ' '
      C$OMP PARALLEL DO SCHEDULE(STATIC,1)
      DO I = 1, 11
        S(I:I) = CHAR(64 + I)
        B(I) = ICHAR(S(I:I)) - 64
        B(I) = B(I) * 2
      END DO
      PRINT '(A, 11I0)', S, B
      END`;
    expect(await outcomesOf(text, { ...relaxed, runs: 40 })).toEqual([
      'ABCDEFGHIJK246810121416182022',
    ]);
  });

  test("with Peterson's lock", async () => {
    const enter = (own, other, turn) =>
      `DO K = 1, 3; ${own} = 1; FLUSH; Z = ${turn}; FLUSH; ` +
      `DO WHILE (${other} .EQ. 1 .AND. Z .EQ. ${turn}); FLUSH; END DO; ` +
      `FLUSH; A = A + 1; FLUSH; ${own} = 0; FLUSH; END DO`;
    const text = team([enter('X', 'Y', 1), enter('Y', 'X', 0)], { print: 'A' });
    expect(await outcomesOf(text, { ...relaxed, runs: 100 })).toEqual(['6']);
  });

  test('with more writes than the history holds', async () => {
    const text = `
      PARAMETER (N = 400000)
      DOUBLE PRECISION A(N), S
      S = 0
      C$OMP PARALLEL
      C$OMP DO
      DO I = 1, N
        A(I) = I
      END DO
      C$OMP DO REDUCTION(+:S)
      DO I = 1, N
        S = S + A(N + 1 - I)
      END DO
      C$OMP END PARALLEL
      PRINT '(F13.0)', S
      END`;
    expect(await outcomesOf(text, { ...relaxed, runs: 2 })).toEqual(['80000200000.']);
  });

  test('with a flag that is flushed only after long work', async () => {
    const writer = 'X = 1; DO WHILE (N .LT. 100000); N = N + 1; END DO; FLUSH(X)';
    const text = team([writer, 'DO WHILE (X .EQ. 0); FLUSH(X); END DO; A = X'], { print: 'A' });
    expect(await outcomesOf(text, { ...relaxed, runs: 16 })).toEqual(['1']);
  });

  const cases = [...casesIn('openmp'), ...casesIn('clean')];
  // A fifth of the relaxed seeds delay no write, so native memory needs fewer of its own.
  describe.each([
    ['native', 4],
    ['relaxed', 20],
  ])('in %s memory', (memory, runs) => {
    test.each(sample(cases, 3))('$name', async ({ file, stdin, out }) => {
      const options = { files: [file], stdin, cwd: scratch(), env: {}, memory, runs };
      const { outcomes } = await explore(options);
      expect(outcomes).toMatchObject([{ stdout: out.toString(), exitCode: 0, count: runs }]);
    });
  });
});

describe('a spin that never sees its flag', () => {
  async function faultOf(threads) {
    const { outcomes } = await exploreFortran(team(threads), { ...relaxed, runs: 30 });
    expect(outcomes.map(({ code }) => code).sort()).toEqual(['missing-flush', undefined]);
    return outcomes.find(({ code }) => code).diagnostic;
  }

  test('names the variable, both lines and the side that lacks the flush', async () => {
    expect(await faultOf(['X = 1; FLUSH(X)', 'DO WHILE (X .EQ. 0); END DO'])).toMatchObject({
      message:
        'thread 1 spins on X at line 10, and never sees what thread 0 wrote at line 7: ' +
        'the reader lacks a FLUSH of X',
      line: 10,
      related: [{ line: 7 }],
      help: 'put FLUSH(X) inside the loop that waits',
    });
  });

  const knock = (count) => `X = 1; DO WHILE (Y .EQ. 0); ${count}; FLUSH(Y); END DO`;
  const answer = (count) => `DO WHILE (X .EQ. 0); ${count}; FLUSH(X); END DO; Y = 1; FLUSH`;
  test.each([
    ['reader', 'X = 1', '10 N = N + 1; IF (X .EQ. 0) GOTO 10'],
    ['reader', 'X = 1', 'DO WHILE (X .EQ. 0); Z = Z + 1; FLUSH(Z); END DO'],
    ['reader', 'X = 1', 'DO WHILE (X .EQ. 0); CALL SLEEP(1); END DO'],
    ['writer', knock('CONTINUE'), answer('CONTINUE')],
    ['writer', knock('N = N + 1'), answer('N = N + 1')],
    ['writer', knock('C = C + 1'), answer('D = D + 1')],
  ])('blames the %s for %s | %s', async (side, writer, reader) => {
    const { message } = await faultOf([writer, reader]);
    expect(message).toContain(`the ${side} lacks a FLUSH of X`);
  });

  test('is not a loop that gives up by itself', async () => {
    const reader = 'DO WHILE (X .EQ. 0 .AND. N .LT. 20000); N = N + 1; END DO; A = X';
    const text = team(['X = 1', reader], { print: 'A' });
    expect(await outcomesOf(text, { ...relaxed, runs: 30 })).toEqual(['0', '1']);
  });

  test.each([
    ['flush-data-not-listed.f', { stdout: 'GOT     0\n' }],
    ['flush-none-in-spin.f', { code: 'missing-flush' }],
    ['flush-writer-waits.f', { code: 'missing-flush' }],
  ])('%s goes wrong under some seed', async (name, wrong) => {
    const files = [path.join(ROOT, 'test/cases/faults', name)];
    const { outcomes } = await explore({ files, env: {}, runs: 20, ...relaxed });
    expect(outcomes).toContainEqual(expect.objectContaining(wrong));
  });
});
