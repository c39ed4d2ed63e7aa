import fs from 'node:fs';
import path from 'node:path';
import { check, run, UsageError } from '../../dist/index.js';
import { casesIn, fortran, ompf, scratch } from '../support/ompf.js';
import { checkFile } from './support.js';

/** For each program, its one finding: severity and code, and words of the message or the help. */
const RIGHT = {
  'all-in-ordered': ['warning no-parallelism', 'whole body of this loop is ORDERED'],
  'atomic-in-ordered-loop': ['error data-race', 'into the ORDERED block'],
  'barrier-same-line': ['error data-race', 'at line 21 one thread uses what another writes'],
  'critical-for-ordered': ['warning schedule-dependent', 'ORDERED in place of CRITICAL'],
  'dekker-split-flush': ['error missing-flush', 'no FLUSH names both A and B'],
  'do-without-parallel': ['warning no-parallelism', 'outside any PARALLEL region'],
  'five-reports-one-cause': ['error data-race', 'add PRIVATE(ME)'],
  'flag-before-data': ['error data-race', 'set FLAG after VAL is written'],
  'flag-stale': ['error data-race', 'F may still be set from the round before'],
  'flag-tested-once': ['warning schedule-dependent', 'depends on the schedule'],
  'flush-element': ['error syntax', 'FLUSH takes whole variables'],
  'flush-name-out-of-scope': ['error missing-flush', 'a FLUSH with no list'],
  'home-made-lock': ['error data-race', 'is not one step'],
  'initialised-local': ['error data-race', '"= 0"'],
  'num-threads-outside': ['warning no-parallelism', 'is 1 outside a region'],
  'parallel-do-in-parallel': ['error data-race', 'write DO and not PARALLEL DO'],
  'parallel-without-do': ['warning no-parallelism', 'every thread runs the whole'],
  'peterson-swapped': ['error data-race', 'two threads can both get past the wait'],
  'private-flag': ['error deadlock', 'FLAG is FIRSTPRIVATE'],
  'reduction-never-set': ['warning uninitialized', 'S has no value before this REDUCTION'],
  'reduction-read-in-loop': ['error reduction-misuse', 'RUN is printed while'],
  'reduction-wrong-operator': ['error reduction-misuse', 'updated with MAX'],
  'sections-consumer-first': ['warning deadlock', 'hangs if one thread gets both'],
  'spin-in-critical': ['error deadlock', 'do not wait inside CRITICAL'],
  'split-flush-lists': ['warning missing-flush', 'flushed apart'],
};

test('a handshake by ATOMIC SEQ_CST is clean', async () => {
  const { file } = casesIn('remedies').find(({ name }) => name === 'atomic-seq-cst.f');
  expect((await checkFile(file, { timeout: 120 })).diagnostics).toEqual([]);
}, 120_000);

const CASES = casesIn('remedies').map(({ name, file }) => ({ name: name.slice(0, -2), file }));

test.each(CASES.filter(({ name }) => name in RIGHT))(
  '$name',
  async ({ name, file }) => {
    const [kind, words] = RIGHT[name];
    const { diagnostics } = await checkFile(file, { timeout: 120 });
    expect(diagnostics.map(({ severity, code }) => `${severity} ${code}`)).toEqual([kind]);
    const [{ message, help, schedule }] = diagnostics;
    expect(`${message} ${help}`).toContain(words);
    if (name !== 'peterson-swapped') return;
    expect((await run({ files: [file], env: {}, schedule })).stdout.trim()).toBe('1');
  },
  120_000,
);

const program = (directive) =>
  fortran(`
    INTEGER S, T
    S = 0
    ${directive}
    DO I = 1, 8
    T = I*I
    S = S + T
    END DO
    PRINT *, S
    END`);

async function fixed(name, bytes) {
  const cwd = scratch();
  fs.writeFileSync(path.join(cwd, name), bytes);
  const result = await check({ files: [name], cwd, env: {}, fix: true });
  expect(result.diagnostics).toEqual([]);
  expect(fs.readdirSync(cwd)).toEqual([name]);
  return fs.readFileSync(path.join(cwd, name));
}

describe('--fix', () => {
  const MENDED = 'C$OMP PARALLEL DO PRIVATE(T) REDUCTION(+:S)';
  const asSaved = (text) => `C caf\xe9\n${text}`.replaceAll('\n', '\r\n');

  test.each([
    ['Latin-1', (text) => Buffer.from(asSaved(text), 'latin1')],
    ['UTF-16', (text) => Buffer.from(`\ufeff${asSaved(text)}`, 'utf16le')],
  ])('keeps %s and the line ends', async (_, encode) => {
    const bytes = await fixed('p.f', encode(program('C$OMP PARALLEL DO')));
    expect(bytes).toEqual(encode(program(MENDED)));
  });

  test('continues a directive that is full, and takes the name out of SHARED', async () => {
    const full = `C$OMP PARALLEL DO SHARED(T) REDUCTION(+:S) ${' '.repeat(14)}SCHEDULE(AUTO)`;
    const text = (await fixed('p.f', program(full))).toString();
    expect(text).toBe(program(`${full.replace(' SHARED(T)', '')}\nC$OMP& PRIVATE(T)`));
  });

  test('writes free form in its own case, before a comment', async () => {
    const text = (clauses) =>
      `integer :: s = 0, a(8) = 3\n  !$omp parallel do &\n  !$omp& shared(a)${clauses} ! sum\n` +
      'do i = 1, 8\n  s = s + a(i)\nend do\nprint *, s\nend\n';
    expect((await fixed('p.f90', text(''))).toString()).toBe(text(' reduction(+:s)'));
  });

  test('needs files', async () => {
    await expect(check({ source: program(MENDED), fix: true })).rejects.toThrow(UsageError);
  });
});

test('no edit is offered that checks clean and prints the wrong value', async () => {
  const source = program('C$OMP PARALLEL PRIVATE(T)').replace(/ +PRINT/, 'C$OMP END PARALLEL\n$&');
  const { diagnostics } = await check({ source, env: {} });
  expect(diagnostics.map(({ code }) => code)).toContain('data-race');
  expect(diagnostics.filter(({ fix }) => fix)).toEqual([]);
});

test('the command carries a fix in SARIF, and lists the sharing', async () => {
  const cwd = scratch({ 'p.f': program('C$OMP PARALLEL DO PRIVATE(T)') });
  const sarif = JSON.parse((await ompf(['check', 'p.f', '--format', 'sarif'], { cwd })).stdout);
  expect(sarif.runs[0].results[0].fixes[0].artifactChanges[0].replacements).toEqual([
    {
      deletedRegion: { startLine: 3, startColumn: 29, endColumn: 29 },
      insertedContent: { text: ' REDUCTION(+:S)' },
    },
  ]);
  const { stdout } = await ompf(['check', 'p.f', '--sharing', '-t', '2'], { cwd });
  expect(
    stdout
      .split('\n')
      .slice(0, 5)
      .map((row) => row.trim().split(/ {2,}/)),
  ).toEqual([
    ['p.f:3: PARALLEL region'],
    ['variable', 'attribute', 'reason', 'read by', 'written by'],
    ['I', 'private', 'it is the variable of a DO loop', '0 1', '0 1'],
    ['S', 'shared', 'no clause names it', '0 1', '0 1'],
    ['T', 'private', 'the clause at line 3', '0 1', '0 1'],
  ]);
});
