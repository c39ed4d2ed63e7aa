/** What a trace says of a run, on programs whose answer is known. */

import fs from 'node:fs';
import path from 'node:path';
import { run } from '../../dist/index.js';
import { fortran, scratch } from '../support/ompf.js';

async function traced(options) {
  const trace = path.join(scratch(), 'trace.json');
  await run({ env: {}, threads: 4, seed: 1, trace, ...options });
  const { traceEvents, otherData } = JSON.parse(fs.readFileSync(trace, 'utf8'));
  const of = (cat) => traceEvents.filter((event) => event.cat === cat && event.ph !== 'e');
  return { insight: otherData.insight, of };
}

const file = (name) => ({ files: [`test/trace/known/${name}.f`] });
const text = (source) => ({ source: fortran(source) });

test.each([
  ['amdahl', /^99% of the run was serial code/],
  ['crit', /^The threads lost 75% .* queue for CRITICAL at line 5/],
  ['iffalse', /^The threads lost 60% .* false IF clause kept the region at line 4 on one thread/],
  ['work', /little was lost/],
])('%s.f has its headline under every seed', async (name, headline) => {
  for (const seed of [1, 2, 3])
    expect((await traced({ ...file(name), seed })).insight).toMatch(headline);
});

test.each([
  ['uneven work', 'C$OMP DO\nDO I = 1, 4\nCALL SLEEP(I * I)\nEND DO', /53% .* uneven work/],
  ['SINGLE', 'C$OMP SINGLE\nCALL SLEEP(2)\nC$OMP END SINGLE', /75% .* SINGLE block at line 2/],
  ['MASTER', 'C$OMP MASTER\nCALL SLEEP(2)\nC$OMP END MASTER', /75% .* MASTER at line 2/],
  [
    'uneven work after a short queue',
    'C$OMP CRITICAL\nCALL SLEEP(1)\nC$OMP END CRITICAL\nC$OMP DO\nDO I = 1, 1\nCALL SLEEP(30)\nEND DO',
    /uneven work/,
  ],
])('the headline names %s', async (_, body, headline) => {
  const { insight } = await traced(text(`C$OMP PARALLEL\n${body}\nC$OMP END PARALLEL\nEND`));
  expect(insight).toMatch(headline);
});

test('a false IF clause is named where no region has a team', async () => {
  const { insight } = await traced(
    text('N = 1\nC$OMP PARALLEL IF(N .GT. 1)\nC$OMP END PARALLEL\nEND'),
  );
  expect(insight).toBe('One thread did all the work: the IF clause at line 2 was false.');
});

test.each([
  ['work', 1],
  ['search', 1],
  ['search', undefined],
])('%s.f works, though it flushes (seed %s)', async (name, seed) => {
  const { of } = await traced({ ...file(name), seed });
  expect(of('flush').length).toBeGreaterThan(5);
  expect(of('spin')).toEqual([]);
});

test.each([
  ['counts its laps', 'DO WHILE (FLAG .EQ. 0)\nK = K + 1\nC$OMP FLUSH\nEND DO', 1],
  ['sleeps', 'DO WHILE (FLAG .EQ. 0)\nCALL SLEEP(1)\nC$OMP FLUSH\nEND DO', 1],
  ['gives up', 'DO K = 1, 500\nC$OMP FLUSH\nIF (FLAG .EQ. 1) GOTO 9\nEND DO\n9 CONTINUE', 1],
  [
    'computes',
    'DO WHILE (FLAG .EQ. 0)\nK = MOD(K * 31 + 7, 99)\nCALL SLEEP(1)\nC$OMP FLUSH\nEND DO',
    0,
  ],
])('a loop that tests a flag and %s', async (_, loop, spins) => {
  const { of } = await traced(
    text(`INTEGER FLAG, OMP_GET_THREAD_NUM
    FLAG = 0
    C$OMP PARALLEL NUM_THREADS(2) PRIVATE(K)
    K = 0
    IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
      CALL SLEEP(5)
      FLAG = 1
    ELSE
      ${loop}
    END IF
    C$OMP END PARALLEL
    END`),
  );
  expect(of('spin')).toHaveLength(spins);
});

test('a section has its own line', async () => {
  const { of } = await traced(
    text(
      'C$OMP PARALLEL SECTIONS\nI = 1\nC$OMP SECTION\nCALL SLEEP(1)\nC$OMP END PARALLEL SECTIONS\nEND',
    ),
  );
  const sections = of('iteration').map(({ name, args }) => `${name}, line ${args.line}`);
  expect(sections.sort()).toEqual(['section 1, line 2', 'section 2, line 4']);
});

test('a stale read is marked, with the write that it missed', async () => {
  const program = text(`INTEGER OMP_GET_THREAD_NUM
    N = 0
    C$OMP PARALLEL NUM_THREADS(2)
    IF (OMP_GET_THREAD_NUM() .EQ. 0) N = 1
    CALL SLEEP(1 + OMP_GET_THREAD_NUM())
    IF (OMP_GET_THREAD_NUM() .EQ. 1) PRINT '(I1)', N
    CALL SLEEP(5)
    C$OMP END PARALLEL
    END`);
  const printed = new Set();
  for (let seed = 1; seed <= 12; seed++) {
    const { of, insight } = await traced({ ...program, memory: 'relaxed', seed });
    const value = of('output')[0].args.text;
    printed.add(value);
    const marks = of('stale').map(({ name, args }) => [name, args.line, args.missed.line]);
    expect(marks).toEqual(value === '0' ? [['stale read of N', 6, 4]] : []);
    expect(insight.includes('stale read of N')).toBe(value === '0');
  }
  expect(printed).toContain('0');
});

test('the headline names the stale data, and not the flag that came through', async () => {
  const { insight } = await traced({
    files: ['programs/15-flush-list-broken.f'],
    memory: 'relaxed',
  });
  expect(insight).toContain('stale read of LETTER');
});

test('a deadlock names its files, and each lock has one name', async () => {
  const main = `INTEGER*8 A
    CALL OMP_INIT_LOCK(A)
    CALL OMP_SET_LOCK(A)
    CALL TAKE(A)
    END`;
  const take = 'SUBROUTINE TAKE(L)\nINTEGER*8 L\nCALL OMP_SET_LOCK(L)\nEND';
  const files = Object.entries({ 'main.f': main, 'take.f': take });
  const { of, insight } = await traced({
    files: files.map(([name, source]) => ({ name, text: fortran(source) })),
  });
  expect(insight).toContain('line 3 of take.f');
  const names = [...of('lock'), ...of('lock-wait')].map(({ name }) => name);
  expect(names).toEqual(['thread 0: holding lock A', 'wait for lock A']);
});

test('a character that a field cuts spoils no other', async () => {
  const { of } = await traced(text(`PRINT '(A,A4)', 'über ', 'café'\nEND`));
  expect(of('output')[0].args.text).toBe('über caf\ufffd');
});
