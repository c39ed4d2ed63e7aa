import { run } from '../../dist/index.js';
import { underEveryEngine } from './compilations.js';
import { randomArrays } from './random-arrays.js';
import { LOOPS, randomLoops } from './random-loops.js';
import { randomProgram } from './random-program.js';

/** `OMPF_TEST_SEEDS=5000 npm run jest -- test/wasm/differential` looks much harder. */
const SEEDS = Number(process.env.OMPF_TEST_SEEDS ?? 16);

/** Enough for loops to turn hot, and be entered half-way, while the walker is in them. */
const ROUNDS = 150;

const seeds = (count) => Array.from({ length: Math.ceil(count) }, (_, i) => 1 + i);

const compare = (source, threads, form) =>
  underEveryEngine((engine) => run({ source, form, env: {}, threads, timeout: 50, engine }));

describe('every engine gives the same output and diagnostics', () => {
  test.each(seeds(SEEDS))('for a random program: seed %i', async (seed) => {
    const { result, compiled } = await compare(randomProgram(seed, ROUNDS), 1 + (seed % 3));
    const errors = result.diagnostics.filter(({ severity }) => severity === 'error');
    for (const { code } of errors) expect(['bounds', 'divide-by-zero']).toContain(code);
    if (errors.length === 0) expect(compiled).not.toEqual([]);
  });

  test.each(seeds(SEEDS / 8))('for array statements, as a model does: seed %i', async (seed) => {
    const { source, output } = randomArrays(seed, ROUNDS);
    const { result, compiled } = await compare(source, 1, 'free');
    expect(result).toMatchObject({ stdout: output, exitCode: 0 });
    expect(compiled).not.toEqual([]);
  });

  test.each(seeds(SEEDS / 4))(
    'for loops that reuse, carry and store scalars: seed %i',
    async (seed) => {
      const { result, compiled } = await compare(randomLoops(seed), 1);
      expect(result.exitCode).toBe(0);
      const loops = new Set(compiled.filter((name) => /^(do|while|label) LOOP/.test(name)));
      expect(loops.size).toBe(LOOPS);
    },
  );
});
