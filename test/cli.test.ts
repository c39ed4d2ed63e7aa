import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { run, UsageError } from '../dist/index.js';
import { fortran, ompf, scratch, start } from './support/ompf.js';

const folderWith = (text, others = {}) => scratch({ 'p.f': fortran(text), ...others });

const TEAM = `
  USE OMP_LIB
  C$OMP PARALLEL
  C$OMP MASTER
  PRINT '(I0)', OMP_GET_NUM_THREADS()
  C$OMP END MASTER
  C$OMP END PARALLEL
  END`;

test.each([
  [[], { OMP_NUM_THREADS: '3' }, '3\n'],
  [['-t', '5'], { OMP_NUM_THREADS: '3' }, '5\n'],
  [['--threads=2', '--threads', '3'], {}, '3\n'],
  [['--no-openmp', '-t', '4'], {}, '1\n'],
])('the team size under %j and %j', async (flags, env, stdout) => {
  const result = await ompf(['run', ...flags, 'p.f'], { cwd: folderWith(TEAM), env });
  expect(result).toEqual({ stdout, stderr: '', status: 0 });
});

test('a senseless OMP_ variable is ignored, and ompf says so', async () => {
  const env = { OMP_SCHEDULE: 'sometimes' };
  const result = await ompf(['run', 'p.f', '-t', '2'], { cwd: folderWith(TEAM), env });
  expect(result).toMatchObject({ stdout: '2\n', status: 0 });
  expect(result.stderr).toContain('OMP_SCHEDULE=sometimes is ignored');
});

test('files, include folders, arguments and input all reach the program', async () => {
  const cwd = folderWith(
    `INCLUDE 'word.inc'
    CALL GETARG(1, WORD)
    READ *, N
    CALL SHOW(WORD, N + IARGC())
    CALL EXIT(7)
    END`,
    {
      'inc/word.inc': fortran('CHARACTER*4 WORD'),
      'show.f': fortran("SUBROUTINE SHOW(S, N)\nCHARACTER*(*) S\nPRINT '(A,I3)', S, N\nEND"),
    },
  );
  const args = ['run', '-I', 'inc', 'p.f', 'show.f', '--', '007', '-t'];
  expect(await ompf(args, { cwd, input: '40\n' })).toEqual({
    stdout: '007  42\n',
    stderr: '',
    status: 7,
  });
});

test('all source errors come out together, on standard error', async () => {
  const cwd = folderWith('X = (1\nPRINT *, 1\nGO TO 99\nY = 2 +\nEND');
  const { stdout, stderr, status } = await ompf(['run', 'p.f'], { cwd });
  expect([stdout, status]).toEqual(['', 1]);
  expect(stderr.match(/^p\.f:\d+(?=:\d+: error\[syntax\]: )/gm)).toEqual([
    'p.f:1',
    'p.f:3',
    'p.f:4',
  ]);
});

test.each([
  [[], 'name a command'],
  [['rnu', 'p.f'], 'run'],
  [['run'], 'ompf:'],
  [['run', 'absent.f'], 'cannot read absent.f: No such file'],
  [['run', 'absent/*.f'], 'matches no Fortran source'],
  [['run', 'p.f', '--thread', '2'], 'thread'],
  [['run', 'p.f', '-t', '0'], 'threads'],
  [['run', 'p.f', '--timeout', 'soon'], 'time limit'],
  [['run', 'p.f', '--engine', 'steam'], 'steam'],
  [['run', 'p.f', '--line-length', 'wide'], 'line length'],
  [['run', 'p.f', '--sandbox', 'absent'], 'not a folder'],
])('%j is a wrong command line', async (args, words) => {
  const { stdout, stderr, status } = await ompf(args, { cwd: folderWith('END') });
  expect([stdout, status]).toEqual(['', 64]);
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('the library rejects a wrong option, and only that', async () => {
  await expect(run({ source: fortran('END'), threads: 1.5 })).rejects.toThrow(UsageError);
  expect(await run({ source: fortran('NONSENSE') })).toMatchObject({ exitCode: 1 });
});

test('a slow reader loses nothing, even before an error', async () => {
  const cwd = folderWith("DO I = 1, 300000\nPRINT '(I7)', I\nEND DO\nI = I/(I - 300001)\nEND");
  const { child, done } = start(['run', 'p.f'], { cwd });
  await once(child.stdout, 'data');
  child.stdout.pause();
  await delay(1500);
  child.stdout.resume();
  const { stdout, status } = await done;
  const lines = Array.from({ length: 300000 }, (_, i) => `${String(i + 1).padStart(7)}\n`);
  expect(stdout === lines.join('')).toBe(true);
  expect(status).toBe(2);
});

test('a prompt shows before the program waits, and open input does not delay its end', async () => {
  const cwd = folderWith("WRITE (*, '(A,$)') 'N? '\nREAD *, N\nPRINT '(I0)', 2*N\nEND");
  const { child, done } = start(['run', 'p.f'], { cwd, input: null });
  expect(await once(child.stdout, 'data')).toEqual(['N? ']);
  child.stdin.write('21\n');
  expect(await done).toMatchObject({ stdout: 'N? 42\n', status: 0 });
});

test('Ctrl-C says where the thread is', async () => {
  const cwd = folderWith("PRINT *, 'GO'\nCALL LOOP\nEND\nSUBROUTINE LOOP\n10 GO TO 10\nEND");
  const { child, done } = start(['run', 'p.f'], { cwd });
  await once(child.stdout, 'data');
  await delay(200);
  child.kill('SIGINT');
  const { stdout, stderr, status } = await done;
  expect([stdout, status]).toEqual([' GO\n', 130]);
  expect(stderr).toMatch(/^p\.f:5:\d+: error\[interrupted\]: .*thread 0 is running/);
  expect(stderr).toContain('called from here');
});
