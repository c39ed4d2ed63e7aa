import { casesIn, errorsOf, runCase } from '../support/ompf.js';
import { underEveryEngine } from './compilations.js';

test.each([...casesIn('corrections'), ...casesIn('modern')])(
  '$name prints what gfortran prints, in every engine',
  async (program) => {
    const { result } = await underEveryEngine((engine) => runCase(program, { engine, threads: 2 }));
    expect(errorsOf(result)).toEqual([]);
    expect(result.stdout).toBe(program.out.toString('latin1'));
  },
);
