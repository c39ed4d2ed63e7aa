import { run } from '../../dist/index.js';
import { randomProgram } from './random-program.js';

/** `OMPF_TEST_SEEDS=5000 npm run jest -- test/wasm/differential` looks much harder. */
const SEEDS = Number(process.env.OMPF_TEST_SEEDS ?? 30);

/** Enough for loops to turn hot, and be entered half-way, while the walker is in them. */
const MANY_ROUNDS = 400;

const seeds = (count, from) => Array.from({ length: Math.ceil(count) }, (_, i) => from + i);

async function compare(seed, rounds, options) {
  const source = randomProgram(seed, rounds);
  const settings = { source, env: {}, threads: 1 + (seed % 3), timeout: 50, ...options };
  const expected = await run({ ...settings, engine: 'tree' });
  const errors = expected.diagnostics.filter(({ severity }) => severity === 'error');
  for (const { code } of errors) expect(['bounds', 'divide-by-zero']).toContain(code);
  expect(await run(settings)).toEqual(expected);
}

describe('a random program gives the same output and diagnostics as under the tree walker', () => {
  test.each(seeds(SEEDS, 1))('with every procedure compiled: seed %i', (seed) =>
    compare(seed, 3, { engine: 'wasm' }),
  );

  test.each(seeds(SEEDS / 5, 1_000_000))('with what turns hot compiled: seed %i', (seed) =>
    compare(seed, MANY_ROUNDS, { engine: 'auto' }),
  );
});
