import { casesIn, errorsOf, runCase } from './support/ompf.js';

async function expectOutput(program, options) {
  const result = await runCase(program, options);
  expect(errorsOf(result)).toEqual([]);
  expect(result.stdout).toBe(program.out.toString('latin1'));
}

describe('serial programs print what gfortran prints', () => {
  test.each(casesIn('language'))('$name', (program) => expectOutput(program, {}));
});

describe('parallel programs print the same with any team', () => {
  test.each([...casesIn('openmp'), ...casesIn('clean')])('$name', async (program) => {
    for (const threads of [1, 2, 3, 4, 7]) await expectOutput(program, { threads });
  });
});
