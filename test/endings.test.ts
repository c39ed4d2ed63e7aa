/** What survives when the system ends a command, or keeps it short of something. */

import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { COMMAND, fortran, ROOT, scratch, start } from './support/ompf.js';

const onPosix = process.platform === 'win32' ? describe.skip : describe;

const LOGGING = "OPEN (1, FILE='log')\nWRITE (1, '(A)') 'kept'";

const programIn = (text) => scratch({ 'p.f': fortran(`${text}\nEND`) });
const logIn = (folder) => fs.readFileSync(path.join(folder, 'log'), 'utf8');

onPosix.each(['SIGTERM', 'SIGHUP'])('%s', (signal) => {
  test('leaves the files of run whole, and says where it was', async () => {
    const cwd = programIn(`${LOGGING}\nPRINT *\n10 GO TO 10`);
    const { child, done } = start(['run', 'p.f'], { cwd });
    await once(child.stdout, 'data');
    child.kill(signal);
    expect(await done).toMatchObject({
      status: 130,
      stderr: expect.stringContaining('error[interrupted]'),
    });
    expect(logIn(cwd)).toBe('kept\n');
  });

  test.each(['check', 'explore', 'test'])('leaves no scratch folder of %s', async (command) => {
    const cwd = programIn(`${LOGGING}\nDO I = 1, 2000000000\nREWIND 1\nEND DO`);
    const env = { TMPDIR: scratch() };
    const { child, done } = start([command, 'p.f'], { cwd, env });
    while (fs.readdirSync(env.TMPDIR).length === 0 && child.exitCode === null) await delay(10);
    child.kill(signal);
    expect((await done).status).toBe(130);
    expect(fs.readdirSync(env.TMPDIR)).toEqual([]);
  });
});

onPosix('a pipe', () => {
  const ENDLESS_OUTPUT = `${LOGGING}\n10 PRINT '(A9999)', 'X'\nGO TO 10`;

  test('that is closed ends the run quietly with 141, and its files are kept', async () => {
    const cwd = programIn(ENDLESS_OUTPUT);
    const { child, done } = start(['run', 'p.f'], { cwd });
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await done).toMatchObject({ stderr: '', status: 141 });
    expect(logIn(cwd)).toBe('kept\n');
  });

  test('that nobody reads does not keep SIGTERM from ending the run', async () => {
    const cwd = programIn(`${LOGGING}\nPRINT '(A9999999)', 'X'`);
    const { child } = start(['run', 'p.f'], { cwd });
    await once(child.stdout, 'data');
    child.stdout.pause();
    await delay(200);
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([null, 'SIGTERM']);
    expect(logIn(cwd)).toBe('kept\n');
  });
});

function limited(limit, command, args, options) {
  const script = ['-c', `ulimit ${limit} && exec "$@"`, 'bash', process.execPath, command];
  return spawnSync('bash', [...script, ...args], { encoding: 'utf8', timeout: 50_000, ...options });
}

onPosix('a trace', () => {
  test('that cannot be written whole leaves the old one', () => {
    const cwd = scratch({ 'p.f': fortran('END'), 't.html': 'old' });
    const { stderr, status } = limited('-f 1', COMMAND, ['run', 'p.f', '--trace', 't.html'], {
      cwd,
    });
    expect([stderr, status]).toEqual(['ompf: cannot write the trace t.html: File too large\n', 64]);
    expect(fs.readFileSync(path.join(cwd, 't.html'), 'utf8')).toBe('old');
    expect(fs.readdirSync(cwd).sort()).toEqual(['p.f', 't.html']);
  });
});

// The limit counts all the threads of a user, and does not hold for root.
const canChangeUser = process.platform === 'linux' && process.getuid() === 0;
const asUnusedId = { uid: 40_000 + (process.pid % 20_000), gid: 65534 };
const startsNode = (threads) => limited(`-u ${threads}`, '--eval', ['0'], asUnusedId).status === 0;

(canChangeUser && startsNode(64) ? test : test.skip)(
  'ulimit -u gives error[limit] (skipped unless root can run Node as another user)',
  () => {
    const cwd = programIn('C$OMP PARALLEL NUM_THREADS(32)\nC$OMP BARRIER\nC$OMP END PARALLEL');
    fs.cpSync(path.join(ROOT, 'dist'), path.join(cwd, 'dist'), { recursive: true });
    fs.chmodSync(cwd, 0o755);
    for (const threads of [10, 16]) {
      const options = { cwd, ...asUnusedId };
      const { stderr, status } = limited(`-u ${threads}`, 'dist/ompf.cjs', ['run', 'p.f'], options);
      expect([stderr, status]).toEqual([expect.stringContaining('error[limit]'), 2]);
    }
  },
);
