/** Takes one safeguard at a time out of correct programs. What then varies must get its code. */

import fs from 'node:fs';
import { check, explore, run } from '../../dist/index.js';
import { casesIn, errorsOf, sample, scratch } from '../support/ompf.js';

const CLAUSE = /\b(PRIVATE|REDUCTION) *\([^)]*\)/g;
const ALONE = /^C\$OMP (BARRIER|FLUSH)\b/;
const BLOCK = /^C\$OMP (CRITICAL|ORDERED)\b/;

function mutantsOf({ name, file, out }) {
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  return lines.flatMap((line, index) => {
    const mutant = (removed, changes) => ({
      removed,
      out,
      name: `${name}:${index + 1} without ${removed}`,
      source: Object.assign([...lines], changes).join('\n'),
    });
    if (ALONE.test(line)) return [mutant(ALONE.exec(line)[1], { [index]: 'C' })];
    if (BLOCK.test(line)) {
      const closing = line.replace('C$OMP', 'C$OMP END');
      const end = lines.indexOf(closing, index);
      return [mutant(BLOCK.exec(line)[1], { [index]: 'C', [end]: 'C' })];
    }
    const clauses = line.startsWith('C$OMP') ? [...line.matchAll(CLAUSE)] : [];
    return clauses.map(([clause, kind]) => mutant(kind, { [index]: line.replace(clause, '') }));
  });
}

const MUTANTS = [...casesIn('clean'), ...casesIn('openmp')].flatMap(mutantsOf);

test('there are mutants of every kind', () => {
  const kinds = new Set(MUTANTS.map(({ removed }) => removed));
  expect([...kinds].sort().join()).toBe('BARRIER,CRITICAL,FLUSH,ORDERED,PRIVATE,REDUCTION');
});

/** The errors that the loss of each safeguard must give, if it gives any. */
const CODES = {
  BARRIER: ['data-race'],
  CRITICAL: ['data-race'],
  FLUSH: ['missing-flush'],
  ORDERED: ['data-race'],
  PRIVATE: ['data-race'],
  REDUCTION: ['data-race'],
};

/** Where the safeguard had another job, or its loss has a second effect. */
const OTHER_CODES = {
  // With no FLUSH before its test, the variable is not a flag.
  'flush-found-flag.f:8 without FLUSH': ['data-race'],
  'flush-peterson.f:14 without FLUSH': ['data-race', 'missing-flush'],
  // A thread that has another's number waits for a token that never comes.
  'flush-token-chain.f:7 without PRIVATE': ['data-race', 'deadlock'],
  // The CRITICAL was the only flush of a loop that waits.
  'queue-under-critical.f:20 without CRITICAL': ['missing-flush'],
  // These CRITICAL sections guard the units too.
  'unit-number-as-slot.f:15 without CRITICAL': ['data-race', 'io-race'],
  'unit-number-as-slot.f:27 without CRITICAL': ['data-race', 'io-race'],
  // These barriers part uses of locks, and not of data.
  'lock-orders-in-phases.f:11 without BARRIER': ['deadlock'],
  'locks-simple-and-nestable.f:39 without BARRIER': ['deadlock'],
  'locks-simple-and-nestable.f:44 without BARRIER': ['lock-misuse'],
  'locks-simple-and-nestable.f:49 without BARRIER': ['unordered-lock-test'],
  // DEFAULT(NONE), or a clause of an inner construct, demands the one that is gone.
  'adjustable-data-in-clauses.f:38 without PRIVATE': ['data-scope'],
  'default-clause-loop-variables.f:21 without PRIVATE': ['data-scope'],
  'default-clause-loop-variables.f:47 without PRIVATE': ['data-scope'],
  'default-clause-loop-variables.f:48 without REDUCTION': ['data-scope'],
  'private-arrays-partly-used.f:5 without PRIVATE': ['data-scope'],
  'single-copyprivate-master.f:14 without PRIVATE': ['data-scope'],
  // These blocks order nothing but output.
  'ordered-negative-stride-zero-trip.f:36 without ORDERED': ['unused-ordered'],
  'ordered-orphaned-write.f:31 without ORDERED': ['unused-ordered'],
  'ordered-skipped-iterations.f:37 without ORDERED': ['unused-ordered'],
};

/** Its race keeps a loop going, so that it takes the whole budget. */
const NEVER_ENDS = 'labelled-do-shared-terminal-goto.f:19 without PRIVATE';

test.each(sample(MUTANTS, 6))('$name gets the right code, or does not vary', async (mutant) => {
  const { source, name, removed } = mutant;
  const timeout = name === NEVER_ENDS ? 5 : 30;
  const { diagnostics: all } = await check({ source, env: {}, timeout });
  // Some of the programs have loops that are all ORDERED, with their safeguards or without.
  const diagnostics = all.filter(({ code }) => code !== 'no-parallelism');
  if (diagnostics.length === 0 && !(name in OTHER_CODES)) {
    const { outcomes } = await explore({ source, env: {}, runs: 20, memory: 'relaxed' });
    expect(outcomes).toHaveLength(1);
    return;
  }
  const errors = errorsOf({ diagnostics });
  const codes = new Set((errors.length > 0 ? errors : diagnostics).map(({ code }) => code));
  expect([...codes].sort()).toEqual(OTHER_CODES[name] ?? CODES[removed]);
});

/** A fix takes several checks, so these few stand for all the mutants that lack a clause. */
const FIXED = /^(nested-teams|private-arrays-partly-used|flush-peterson)\.f.* (PRIVATE|REDUCTION)$/;

test.each(
  sample(
    MUTANTS.filter(({ name }) => FIXED.test(name)),
    3,
  ),
)(
  '--fix gives $name its output back',
  async ({ source, out }) => {
    const options = { files: ['mutant.f'], cwd: scratch({ 'mutant.f': source }), env: {} };
    const { exitCode } = await check({ ...options, fix: true });
    expect(exitCode).toBe(0);
    expect((await run({ ...options, seed: 3 })).stdout).toBe(out.toString());
  },
  120_000,
);
