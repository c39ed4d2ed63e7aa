/** Takes one safeguard at a time out of correct programs. What then varies must be reported. */

import fs from 'node:fs';
import { check, explore } from '../../dist/index.js';
import { casesIn } from '../support/ompf.js';

const CLAUSE = /\b(PRIVATE|REDUCTION) *\([^)]*\)/g;
const ALONE = /^C\$OMP (BARRIER|FLUSH)\b/;
const BLOCK = /^C\$OMP (CRITICAL|ORDERED)\b/;

function mutantsOf({ name, file }) {
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  return lines.flatMap((line, index) => {
    const mutant = (removed, changes) => ({
      removed,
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

test.each(MUTANTS)('$name is reported, or does not vary', async ({ source }) => {
  const { diagnostics } = await check({ source, env: {}, timeout: 5 });
  if (diagnostics.length > 0) return;
  const { outcomes } = await explore({ source, env: {}, runs: 20, memory: 'relaxed' });
  expect(outcomes).toHaveLength(1);
});
