/**
 * A seed keeps its output from release to release. Each `.out` is what ompf 0.1.0 printed, and is
 * never written anew. The programs print the virtual clock, so one step more or less shows too.
 */

import { casesIn, errorsOf, runCase } from '../support/ompf.js';

/** These take in every strategy of the scheduler and every pattern of delays. */
const SEEDS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 17];

test.each(casesIn('seeds'))('$name prints for each seed what it always has', async (program) => {
  let lines = '';
  for (const memory of ['native', 'relaxed']) {
    for (const seed of SEEDS) {
      const result = await runCase(program, { seed, memory });
      const ending = errorsOf(result).map(({ code }) => code);
      const parts = [...result.stdout.split('\n').slice(0, -1), ...ending];
      lines += `${memory} ${seed}: ${parts.join(' / ')}\n`;
    }
  }
  expect(lines).toBe(String(program.out));
});
