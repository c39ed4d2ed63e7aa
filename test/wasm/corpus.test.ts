import { casesIn, errorsOf, runCase } from '../support/ompf.js';

describe('with every procedure compiled', () => {
  const programs = ['language', 'openmp', 'clean'].flatMap(casesIn);

  test.each(programs)('$name prints what gfortran prints', async (program) => {
    const result = await runCase(program, { engine: 'wasm', threads: 3 });
    expect(errorsOf(result)).toEqual([]);
    expect(result.stdout).toBe(program.out.toString('latin1'));
  });
});
