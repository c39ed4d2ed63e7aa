import { withOwnFlags } from '../src/cli/compiler-flags.js';
import { ompf } from './support/ompf.js';

test.each([
  ['run -fopenmp -O2 -g -Wall -std=legacy p.f -lm', 'run p.f'],
  [
    'run -DN=1 -Iinc -ffixed-line-length-0 p.f',
    'run --define=N=1 --include=inc --line-length=none p.f',
  ],
  ['run -fdefault-real-8 -t4 p.f -- -O2 -o x', 'run --default-real-8 -t4 p.f -- -O2 -o x'],
])('%s', (typed, own) => expect(withOwnFlags(typed.split(' ')).join(' ')).toBe(own));

test.each([
  ['run p.f -o p', /makes no object/],
  ['run p.f -llapack', /--library/],
  ['run p.f -fbackslash', /-fbackslash is for a compiler/],
])('%s is answered', (typed, answer) =>
  expect(() => withOwnFlags(typed.split(' '))).toThrow(answer),
);

test('a file with no command points to run', async () => {
  expect(await ompf(['-O2', 'p.f90'])).toMatchObject({
    status: 64,
    stderr: expect.stringContaining('ompf run -O2 p.f90'),
  });
});
