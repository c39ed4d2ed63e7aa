/** What protects the machine of someone who runs other people's programs. */

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { run } from '../dist/index.js';
import { COMMAND, errorsOf, fortran, ompf, runFortran, scratch } from './support/ompf.js';

describe('a sandbox', () => {
  function sandbox() {
    const root = scratch({ 'box/inside.inc': fortran('N = 1'), 'outside.inc': fortran('N = 2') });
    const cwd = path.join(root, 'box');
    fs.symlinkSync('../outside.inc', path.join(cwd, 'link'));
    fs.symlinkSync('..', path.join(cwd, 'up'));
    return { root, options: { cwd, sandbox: cwd } };
  }

  test('keeps OPEN, INQUIRE and UNLINK inside, and hides the environment', async () => {
    const { root, options } = sandbox();
    const text = `
      CHARACTER*16 NAME(5), HOME
      LOGICAL THERE
      DATA NAME /'inside.inc', '../outside.inc', 'link', 'up/new',
      & 'up/box/new'/
      DO I = 1, 5
      OPEN (1, FILE=NAME(I), IOSTAT=K)
      CLOSE (1)
      INQUIRE (FILE=NAME(I), EXIST=THERE)
      PRINT '(I2,L2)', K, THERE
      END DO
      CALL GETENV('HOME', HOME)
      PRINT '(3I3)', LEN_TRIM(HOME), UNLINK('up/outside.inc'), GETPID()
      END`;
    const { stdout } = await runFortran(text, { ...options, env: { HOME: '/home' } });
    expect(stdout).toBe(' 0 T\n13 F\n13 F\n13 F\n 0 T\n  0 13  1\n');
    expect(fs.readdirSync(root).sort()).toEqual(['box', 'outside.inc']);
  });

  test('keeps INCLUDE inside', async () => {
    const names = ['inside.inc', '../outside.inc', 'link', 'up/outside.inc'];
    const text = `${names.map((name) => `INCLUDE '${name}'\n`).join('')}END`;
    const errors = errorsOf(await runFortran(text, sandbox().options));
    expect(errors.map(({ line }) => line)).toEqual([2, 3, 4]);
    for (const { message } of errors) expect(message).toContain('outside the sandbox');
  });
});

test.each([
  ['a sequential file', '10 WRITE (1, *) 1\nGO TO 10'],
  ['a gap in a direct file', "OPEN (1, ACCESS='DIRECT', RECL=4096)\nWRITE (1, REC=1000000) 1"],
])('--max-output bounds %s', async (_, text) => {
  const cwd = scratch();
  const result = await runFortran(`${text}\nEND`, { cwd, maxOutput: 1 });
  expect(errorsOf(result)).toMatchObject([{ code: 'limit' }]);
  expect(fs.statSync(path.join(cwd, 'fort.1')).size).toBeLessThanOrEqual(2 ** 20);
});

describe('a long record', () => {
  const LONG = "C$OMP PARALLEL NUM_THREADS(4)\nWRITE (1, '(T3000000,A)') 'X'\nC$OMP END PARALLEL";

  test.each([
    [{ maxMemory: 10 }, 'no memory for a formatted record'],
    [{ maxOutput: 1 }, 'a record is longer than'],
  ])('is refused under %j before its buffer is made', async (limit, words) => {
    const result = await runFortran(`${LONG}\nEND`, { cwd: scratch(), ...limit });
    expect(errorsOf(result)).toMatchObject([
      { code: 'limit', message: expect.stringContaining(words) },
    ]);
  });

  test('of input counts as memory, and not as output', async () => {
    const options = { stdin: `${' '.repeat(3e6)}7\n`, maxOutput: 1 };
    const text = "READ *, N\nPRINT '(I1)', N\nEND";
    expect((await runFortran(text, options)).stdout).toBe('7\n');
    const result = await runFortran(text, { ...options, maxMemory: 2 });
    expect(errorsOf(result)).toMatchObject([{ code: 'limit' }]);
  });
});

test.each([
  ['KEEP', ['limit'], 256],
  ['DELETE', [], 0],
])('--max-output bounds the files that a program makes and %ss', async (status, codes, count) => {
  const text = `
    CHARACTER*8 NAME
    DO I = 1, 300
    WRITE (NAME, '(I0)') I
    OPEN (1, FILE='absent/'//NAME, IOSTAT=K)
    OPEN (1, FILE=NAME)
    CLOSE (1, STATUS='${status}')
    END DO
    END`;
  const cwd = scratch();
  const result = await runFortran(text, { cwd, maxOutput: 1 });
  expect(errorsOf(result).map(({ code }) => code)).toEqual(codes);
  expect(fs.readdirSync(cwd)).toHaveLength(count);
});

test('a source or an INCLUDE that is too large, or endless, is refused', async () => {
  const cwd = scratch({ 'huge.f': '' });
  // It is sparse, and larger than Node would read.
  fs.truncateSync(path.join(cwd, 'huge.f'), 2 ** 31 + 1);
  for (const name of ['huge.f', ...(fs.existsSync('/dev/zero') ? ['/dev/zero'] : [])]) {
    const included = await runFortran(`X = 1\nINCLUDE '${name}'\nEND`, { cwd });
    expect(errorsOf(included)).toMatchObject([{ code: 'limit', file: 'program.f', line: 2 }]);
    expect(errorsOf(await run({ files: [name], cwd }))).toMatchObject([{ code: 'limit' }]);
  }
});

test('a file that is refused whole is the only error', async () => {
  const files = [
    { name: 'main.f', text: fortran('CALL S\nEND') },
    { name: 's.c', text: 'void s_() {}\n' },
  ];
  for (const given of [files, files.slice(1)])
    expect(errorsOf(await run({ files: given }))).toMatchObject([{ code: 'unsupported' }]);
});

test('the errors of all stages together are limited', async () => {
  const errors = errorsOf(
    await runFortran(`${'X = (1\nCALL S(1:2)\n'.repeat(150)}END\nSUBROUTINE S\nEND`),
  );
  expect(errors).toHaveLength(201);
  expect(errors[200]).toMatchObject({ code: 'limit', line: 201 });
});

test('a source that the heap cannot hold is refused', async () => {
  const cwd = scratch({ 'p.f': fortran(`${'X = A + B*C - D\n'.repeat(50_000)}END`) });
  const env = { NODE_OPTIONS: '--max-old-space-size=64' };
  const { stderr, status } = await ompf(['run', 'p.f'], { cwd, env });
  expect(stderr.match(/error\[\w+\]/g)).toEqual(['error[limit]']);
  expect(status).toBe(1);
});

(process.platform === 'linux' ? test : test.skip)(
  'under a cap on address space, a team runs, and too much data is refused',
  () => {
    const cwd = scratch({
      'p.f': fortran(`
        N = 0
        C$OMP PARALLEL NUM_THREADS(3) REDUCTION(+:N)
        N = 1
        C$OMP END PARALLEL
        PRINT '(I1)', N
        CALL S(N*150000000)
        END
        SUBROUTINE S(N)
        REAL A(N)
        A(N) = 0
        END`),
    });
    const capped = ['-c', 'ulimit -v 4000000 && exec "$@"', 'sh', process.execPath, COMMAND];
    const { stdout, stderr, status } = spawnSync('sh', [...capped, 'run', '-t', '3', 'p.f'], {
      cwd,
      encoding: 'utf8',
    });
    expect([stdout, status]).toEqual(['3\n', 2]);
    const probe = ['-e', 'new WebAssembly.Memory({ initial: 1, maximum: 2, shared: true })'];
    const allowsWasm = spawnSync('sh', [...capped.slice(0, -1), ...probe]).status === 0;
    expect(stderr.match(/hot tier is off|error\[\w+\]/g)).toEqual([
      ...(allowsWasm ? [] : ['hot tier is off']),
      'error[limit]',
    ]);
  },
);
