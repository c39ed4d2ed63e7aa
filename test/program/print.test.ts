import { printProgram } from '../../src/program/print.js';
import { lowered } from './support.js';

const SOURCE = `
  PROGRAM P
  COMMON /C/ K(4)
  !$OMP PARALLEL DO ORDERED
  DO I = 1, 4
  !$OMP ORDERED
    IF (I .GT. 1) K(I) = -I
  !$OMP END ORDERED
  END DO
  STOP 'A"\x1b'
  END`;

test('a Program is printed with the places of its sites', () => {
  const { program, sites } = lowered(SOURCE);
  const text = printProgram(program, sites);
  expect(text).toMatch(/^main P\(\) frame=\d+ @1:7$/m);
  expect(text).toMatch(/^ {2}parallel P.region\(\) @3:7 to @/m);
  expect(text).toMatch(/^ {2}var K: i32 \[1:4 by 4\] common \/C\/ static\+\d+ block=\d+ visible/m);
  expect(text).toContain(
    [
      '    ordered @5:7',
      '      if gt(I@6:11, 1)',
      '        K[I@6:23]@6:21 = negate.i32(I@6:29)',
      '      end',
      '    end',
    ].join('\n'),
  );
});

test('without places a site is its number, and text never holds a control character', () => {
  const text = printProgram(lowered(SOURCE).program);
  expect(text).toMatch(/^ {4}ordered @\d+$/m);
  expect(text).toContain('"A\\x22\\x1b"');
});
