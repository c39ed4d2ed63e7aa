/** What ompf does differently on Windows, tried here by telling the command that it is there. */

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { commandLine } from '../src/supervisor/shell.js';
import { fortran, ompf, scratch } from './support/ompf.js';

function onWindows(args, files, { env, preload = '', ...options } = {}) {
  const pretence = `Object.defineProperty(process, 'platform', { value: 'win32' }); ${preload}`;
  const cwd = scratch({ ...files, 'windows.cjs': pretence });
  const NODE_OPTIONS = `--require ${JSON.stringify(path.join(cwd, 'windows.cjs'))}`;
  return ompf(args, { cwd, env: { ...env, NODE_OPTIONS, TEMP: scratch() }, ...options }).then(
    (result) => {
      return { ...result, cwd };
    },
  );
}

const replayIn = ({ stdout, stderr }) => /replay: (.*)/.exec(stdout + stderr)?.[1];
const POWERSHELL = 'powershell -NoProfile -ExecutionPolicy RemoteSigned -Command';

describe('a replay command', () => {
  const files = { 'my prog.f': fortran('STOP\nEND') };
  const args = ['run', 'my prog.f', '--memory=relaxed', '--', '1,2'];
  const seedless = (result) => replayIn(result).replace(/--seed \d+/, '--seed N');

  test('has the quotes that cmd and PowerShell share', async () => {
    expect(seedless(await onWindows(args, files))).toBe(
      'ompf run "my prog.f" --threads 4 --seed N --memory relaxed "--" "1,2"',
    );
  });

  test('sets variables in a shell of its own', async () => {
    const result = await onWindows(args, files, { env: { omp_schedule: 'static,2' } });
    expect(seedless(result)).toBe(
      `${POWERSHELL} "Set-Item Env:OMP_SCHEDULE 'static,2'; ` +
        `ompf run 'my prog.f' --threads 4 --seed N --memory relaxed '--' '1,2'"`,
    );
  });

  test('does not redirect input, which PowerShell cannot', async () => {
    const folder = { 'p.f': fortran('READ *, N\nEND'), 'p.in': '1\n', 'p.out': 'other\n' };
    expect((await onWindows(['test', '.'], folder)).stdout).toMatch(/ompf test p\.f [^<]*$/m);
  });

  const WORDS = ['a b', '1,2', '--', '-a.b', '007', '1.50', '1kb', 'C:\\x y\\', "it's", 'a&b;(c)'];
  const ACTIVE = ['$(exit 3).f', '%PATH%', 'a`tb', 'say "hi"', '\u201cx\u201d\u2019', 'a\nb', '@a'];

  test.each(ACTIVE)('leaves nothing of %j for the shell to act on', (word) => {
    const line = commandLine({ variables: [], words: ['ompf', word] }, 'windows');
    expect(line).toMatch(/^[\w -]+"[^$`%"\u201c-\u201e\n]+"$/);
  });

  const hasPowerShell = process.platform !== 'win32' && !spawnSync('pwsh', ['-Version']).error;
  (hasPowerShell ? test : test.skip)('gives every word to the command, in PowerShell', () => {
    const commands = [
      { variables: [], words: ['ompf', ...WORDS.filter((word) => !word.endsWith('\\')), '@a'] },
      { variables: [['OMP_SCHEDULE', "$a,'2"]], words: ['ompf', ...WORDS, ...ACTIVE] },
    ];
    const cwd = scratch({
      // As npm installs a command.
      'ompf.ps1': `& '${process.execPath}' echo.cjs $args`,
      'echo.cjs': 'console.log(JSON.stringify([process.env.OMP_SCHEDULE, process.argv.slice(2)]))',
      'all.ps1': commands.map((command) => commandLine(command, 'windows')).join('\n'),
      powershell: '#!/bin/sh\nexec pwsh "$@"',
    });
    fs.chmodSync(path.join(cwd, 'powershell'), 0o755);
    const env = { HOME: cwd, PATH: `${cwd}:${process.env.PATH}`, POWERSHELL_TELEMETRY_OPTOUT: '1' };
    const options = { cwd, env, encoding: 'utf8' };
    const { stdout, stderr } = spawnSync('pwsh', ['-NoProfile', 'all.ps1'], options);
    const expected = commands.map(({ variables, words }) => [variables[0]?.[1], words.slice(1)]);
    expect(stderr + stdout).toBe(expected.map((line) => `${JSON.stringify(line)}\n`).join(''));
  });
});

test('a list of team sizes that PowerShell has split is one list, but a folder stays one', async () => {
  const program = fortran(
    "INTEGER OMP_GET_MAX_THREADS\nPRINT '(L1)', OMP_GET_MAX_THREADS() .LT. 3\nEND",
  );
  const files = { '7/p.f': program, '7/p.out': 'T\n' };
  const { stdout, status } = await onWindows(['test', '--threads', '1', '2', '3', '7'], files);
  expect(stdout).toContain('--threads 3');
  expect(status).toBe(1);
});

test('the names of environment variables ignore case', async () => {
  const text = `
    CHARACTER*5 A
    INTEGER OMP_GET_MAX_THREADS
    CALL GETENV('gReeting', A)
    PRINT '(A,I2)', A, OMP_GET_MAX_THREADS()
    END`;
  const env = { Greeting: 'Hello', omp_num_threads: '7' };
  const { stdout } = await onWindows(['run', 'p.f'], { 'p.f': fortran(text) }, { env });
  expect(stdout).toBe('Hello 7\n');
});

test("text for a console goes through Node's stream, which keeps it out of the code page", async () => {
  const preload = `
    process.stdout.isTTY = true;
    process.stdout.write = (bytes, done) => require('node:fs').appendFile('console', bytes, done);`;
  const files = { 'p.f': fortran("PRINT '(A)', 'Größe π'\nEND") };
  const { cwd } = await onWindows(['run', 'p.f'], files, { preload, stdio: 'ignore' });
  expect(fs.readFileSync(path.join(cwd, 'console'), 'utf8')).toBe('Größe π\n');
});
