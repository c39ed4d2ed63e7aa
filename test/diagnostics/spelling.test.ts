import { closest, closestName } from '../../src/diagnostics/spelling.js';

test.each([
  ['PRIVTE', 'PRIVATE'],
  ['SHRAED', 'SHARED'],
  ['ENDDOO', 'END DO'],
  ['SHAPE', undefined],
])('the keyword closest to %s is %s', (word, meant) => {
  expect(closest(word, ['SHARED', 'PRIVATE', 'END DO'])).toBe(meant);
});

test.each([
  ['TOTLA', 'TOTAL'],
  ['TOTAL', undefined],
  ['IK', undefined],
])('the other name closest to %s is %s', (name, meant) => {
  expect(closestName(name, new Set(['IJ', 'TOTAL']))).toBe(meant);
});
