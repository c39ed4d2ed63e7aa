import fs from 'node:fs';
import path from 'node:path';
import { run } from '../../dist/index.js';
import { fortran, ompf, scratch } from '../support/ompf.js';
import { withCompilations } from './compilations.js';

/** Long enough to be worth a place in the cache. */
const PADDING = 'C'.padEnd(70, '-').concat('\n').repeat(20);

const program = (text) => PADDING + fortran(text);

const SMALL = program(`INCLUDE 'n.h'\nPRINT '(I0)', N\nEND`);

function project(files = {}) {
  const cwd = scratch({ 'p.f': SMALL, 'inc/n.h': '      PARAMETER (N = 1)\n', ...files });
  const root = scratch();
  const folder = path.join(root, 'ompf');
  return {
    folder,
    write: (name, text) => fs.writeFileSync(path.join(cwd, name), text),
    entries: () => fs.readdirSync(folder).map((name) => path.join(folder, name)),
    async printed(...flags) {
      const env = { XDG_CACHE_HOME: root };
      const { stdout, stderr } = await ompf(['run', '-I', 'inc', ...flags, 'p.f'], { cwd, env });
      return stdout + stderr;
    },
  };
}

test('a second run reads the entry of the first, in a folder that is private', async () => {
  const { folder, entries, printed } = project();
  expect(await printed()).toBe('1\n');
  const [entry] = entries();
  const { ino } = fs.statSync(entry);
  fs.utimesSync(entry, 0, 0);
  expect(await printed()).toBe('1\n');
  expect(entries()).toEqual([entry]);
  expect(fs.statSync(entry)).toMatchObject({ ino });
  expect(fs.statSync(entry).mtimeMs).toBeGreaterThan(0);
  expect(fs.statSync(folder).mode & 0o777).toBe(0o700);
});

test('a change to an included file is seen, and so is a new one that hides it', async () => {
  const { write, printed } = project();
  await printed();
  write('inc/n.h', '      PARAMETER (N = 2)\n');
  expect(await printed()).toBe('2\n');
  write('n.h', '      PARAMETER (N = 3)\n');
  expect(await printed()).toBe('3\n');
});

test('a change to a library or to an option is seen', async () => {
  const member = (value) => fortran(`FUNCTION K()\nK = ${value}*KIND(1)/4\nEND`);
  const { write, printed } = project({
    'p.f': fortran(`PRINT '(I0)', K()\nEND`),
    'lib/k.f': member(1),
  });
  expect(await printed('--library', 'lib')).toBe('1\n');
  expect(await printed('--library', 'lib', '--default-integer-8')).toBe('2\n');
  write('lib/k.f', member(3));
  expect(await printed('--library', 'lib')).toBe('3\n');
});

test('warnings and faults read the same in a second run', async () => {
  const text = program(`INTEGER A(2)\nDATA K/3/, K/3/\nA(K) = 1\nEND`);
  const { printed } = project({ 'p.f': text });
  const first = await printed();
  expect(first).toMatch(/warning[^]*error\[bounds\][^]*A\(K\) = 1/);
  expect(await printed()).toBe(first);
});

test('a damaged entry is made again', async () => {
  const { entries, printed } = project();
  await printed();
  const [entry] = entries();
  const whole = fs.readFileSync(entry);
  for (const damaged of [whole.subarray(0, 2), whole.with(300, whole[300] ^ 1)]) {
    fs.writeFileSync(entry, damaged);
    expect(await printed()).toBe('1\n');
    expect(fs.readFileSync(entry)).toEqual(whole);
  }
});

test('nothing is kept under --no-cache, in a folder that others can write to, or in a file', async () => {
  const { folder, entries, printed } = project();
  expect(await printed('--no-cache')).toBe('1\n');
  expect(fs.existsSync(folder)).toBe(false);
  fs.writeFileSync(folder, '');
  expect(await printed()).toBe('1\n');
  fs.rmSync(folder);
  fs.mkdirSync(folder);
  fs.chmodSync(folder, 0o777);
  expect([await printed(), entries()]).toEqual(['1\n', []]);
});

test('what was used longest ago makes room', async () => {
  const { folder, entries, printed } = project();
  fs.mkdirSync(folder, { mode: 0o700 });
  ['older', 'newer'].forEach((name, time) => {
    const file = path.join(folder, name);
    fs.writeFileSync(file, '');
    fs.truncateSync(file, 200 * 2 ** 20);
    fs.utimesSync(file, time, time);
  });
  await printed();
  const names = entries().map((entry) => path.basename(entry));
  expect([names.length, names.includes('newer')]).toEqual([2, true]);
});

describe('code that stays hot', () => {
  const source = program(`
    PROGRAM HOT
    INTEGER A(1000)
    READ *, LAST
    DO I = 1, 30000000
      K = MOD(I, 1000) + 1
      A(K) = A(K) + 1
    END DO
    PRINT '(I0)', A(LAST)
    END`);

  test('is optimised after its quick code, and a second run takes it from the cache', async () => {
    const once = (options) => withCompilations(() => run({ source, stdin: '7\n', ...options }));
    const root = scratch();
    const env = { XDG_CACHE_HOME: root };
    await once({ env });
    expect(fs.readdirSync(root)).toEqual([]);
    const first = await once({ env, cache: true });
    expect(first.steps).toEqual(['quick do HOT', 'optimised do HOT']);
    const second = await once({ env, cache: true });
    expect(second.steps).toEqual(['stored do HOT']);
    const other = await once({ env: { ...env, OMP_CANCELLATION: 'true' }, cache: true });
    expect(other.steps).toEqual(first.steps);
    expect([first.result.stdout, second.result.stdout]).toEqual(['30000\n', '30000\n']);
  });
});

test('one thread compiles a loop for its team, and stored code reports its own faults', async () => {
  const source = program(`
    PROGRAM HOT
    INTEGER A(1000)
    C$OMP PARALLEL DO PRIVATE(A, K)
    DO I = 1, 90000000
      K = MOD(I, 1000) + 1 + I/90000000*1000
      A(K) = I
    END DO
    END`);
  const options = { source, threads: 3, cache: true, env: { XDG_CACHE_HOME: scratch() } };
  const first = await withCompilations(() => run(options));
  expect(first.steps.filter((step) => !step.startsWith('stored')).sort()).toEqual([
    'optimised workshare HOT',
    'quick workshare HOT',
  ]);
  const second = await withCompilations(() => run(options));
  expect(second.steps).toEqual(Array(3).fill('stored workshare HOT'));
  for (const { result } of [first, second]) {
    expect(result.diagnostics).toMatchObject([
      { code: 'bounds', message: expect.stringContaining('1001') },
    ]);
  }
});
