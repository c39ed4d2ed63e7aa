import { casesIn, errorsOf, runCase } from '../support/ompf.js';
import { withCompilations } from './compilations.js';

describe('with every procedure compiled', () => {
  const programs = ['language', 'openmp', 'clean'].flatMap(casesIn);

  test.each(programs)('$name prints what gfortran prints', async (program) => {
    const { result, compiled } = await withCompilations(() =>
      runCase(program, { engine: 'wasm', threads: 3 }),
    );
    expect(compiled[0]).toMatch(/^procedure /);
    expect(errorsOf(result)).toEqual([]);
    expect(result.stdout).toBe(program.out.toString('latin1'));
  });
});
