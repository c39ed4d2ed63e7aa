import { outlineByReading, outlineOf } from '../../src/link/outline.js';
import { skimmedTexts } from '../../src/link/skim.js';

const END = '\n      END\n';
const files = { status() {}, readFile: () => Buffer.from('      ENTRY E\n') };

test.each([
  ['comments', true, 'C     SUBROUTINE A\n\n  ! x\n      subroutine b ! (x\n* y' + END],
  ['a name on two lines', true, '      REAL FUNC\nC\n     1TION F\n     !G(X)' + END],
  ['sequence numbers', true, '      SUBROUTINE S'.padEnd(72) + 'S0000010' + END],
  ['CRLF, and no last line end', true, '      SUBROUTINE S\r\nC\r\n   10 END'],
  ['a main program with no name', true, '      PRINT *, "FUNCTION F(X)"' + END],
  ['BLOCK DATA', true, "      BLOCK DATA\n      COMMON /B/ C\n      DATA C /'!'/" + END],
  ['a Hollerith constant', false, '   10 FORMAT(13HFUNCTION F(X))' + END],
  ['tabs', false, '\tSUBROUTINE\n\t1 S' + END],
  ['two statements on a line', false, '      SUBROUTINE S; ENTRY T' + END],
  ['conditional lines', false, '      SUBROUTINE S\nC$    ENTRY T' + END],
  ['INCLUDE', false, "      SUBROUTINE S\n      INCLUDE 'e.h'" + END],
  ['the preprocessor', false, '#define S T\n      SUBROUTINE S' + END],
  ['lone CRs', false, '      SUBROUTINE S\r      ENTRY T\r      END\r'],
])('a file with %s has the outline that reading it gives', (_, isSkimmed, text) => {
  const file = { name: 'l.f', bytes: Buffer.from(text) };
  expect(skimmedTexts(file, {}) !== undefined).toBe(isSkimmed);
  expect(outlineOf(file, {}, files)).toEqual(outlineByReading(file, {}, files));
});
