import { FileError } from '../support/internals.js';
import { LIMITS } from '../../src/source/limits.js';
import { body, bodyOf, findings, fixed, parse, soleFinding } from '../syntax/helpers.js';

const END = '\n      END\n';
const card = (code, rest) => code.padEnd(72) + rest;

describe('columns', () => {
  test.each([
    ['a zero in column 6', '     0X = 1 + 2'],
    ['any mark in column 6', '      X = 1\n     !+\n     C2'],
    ['comments between continuations', '      X = 1 ! one\nC note\n\n   ! note\n     &+ 2'],
    ['tab form', '\tX = 1\n\t1+ 2'],
    ['sequence numbers', `${card('      X = 1 + 2', 'ABC00010')}\n${card('', 'ABC00020')}`],
    ['a D line', '      X = 1 + 2\nD     X = 3'],
    ['an & in column 73', `${card('      X = 1', '&')}\n     &+ 2`],
    ['a conditional line', '!$    X = 1 + 2'],
    ['a conditional continuation', '      X = 1\nC$   &+ 2'],
    ['comments that resemble conditional lines', '      X = 1 + 2\nC$$$  X = 3\nC$ 10&+ 4'],
    ['a line marker', '# 1 "p.F"\n      X = 1 + 2;'],
  ])('%s', (_, text) => expect(bodyOf(text + END)).toEqual(body('X=1+2')));

  test('options choose what is code', () => {
    const text = `D  10 X = 1\nC$    Y = 2\nC$OMP BARRIER${END}`;
    expect(bodyOf(text, { dLines: true, openmp: false })).toEqual(body('10 X=1'));
    expect(bodyOf(card('      X = 1', '+ 2') + END, { lineLength: 132 })).toEqual(body('X=1+2'));
  });

  test('a continued constant takes the blanks up to the margin', () => {
    const text = `      S = 'A\n     &B'${END}`;
    expect(bodyOf(text)[0].value.value).toBe(`A${' '.repeat(60)}B`);
    expect(bodyOf(text, { lineLength: Infinity })[0].value.value).toBe('AB');
  });

  test('a doubled quote may straddle two lines', () => {
    const text = `      S =${"'A'".padStart(63)}\n     &'B'${END}`;
    expect(bodyOf(text)[0].value.value).toBe("A'B");
  });

  test.each([
    ['   X = 1', /columns 1 to 5/],
    ['DO I = 1, 2', /columns 1 to 5/],
    ['     &X = 1', /continuation line/],
    ['    0 X = 1', /zero/],
    ['   10', /no statement/],
    ["      S = 'A", /never closed/],
    ['      I = 99HA', /Hollerith/],
    ['      C$OMP BARRIER', /column 1/],
    ['      X =\xc2\xa01', /U\+00A0/],
  ])('%j is refused', (line, cause) => {
    expect(soleFinding(line + END)).toMatchObject({
      code: 'syntax',
      line: 1,
      text: expect.stringMatching(cause),
    });
  });

  test('places count characters, not bytes', () => {
    const { units, lines } = parse(Buffer.from(`      PRINT *, 'é', ABC${END}`));
    expect(units[0].body[0].items[1].at).toEqual({ file: 'p.f', line: 1, column: 21, length: 3 });
    expect(lines.get('p.f')[0]).toContain('é');
  });
});

describe('files as people save them', () => {
  const clean = "C     \xc3\xa9\n      PRINT *, 'caf\xc3\xa9'\n      END\n";
  const utf16 = (text) => Buffer.from(Buffer.from(text, 'latin1').toString(), 'utf16le');
  test.each([
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['a stray CR in a comment', 'C\nC a\rb\n' + clean],
    ['CR, but for the last line', 'C\r' + clean.replace('\n', '\r').replace('\n', '\r')],
    ['a byte order mark', '\xef\xbb\xbf' + clean],
    ['UTF-16LE', utf16('\xef\xbb\xbf' + clean)],
    ['UTF-16BE', utf16('\xef\xbb\xbf' + clean).swap16()],
    ['UTF-16 without a mark', utf16(clean)],
    ['Latin-1 and Shift-JIS comments', 'C \xe9\x85\nC \x95\x5c\n' + clean],
    ['a zero byte in the first comment', 'C\0\n' + clean],
    ['form feeds', '\f\n\f' + clean],
    ['Ctrl-Z', clean + '\x1a'],
    ['Ctrl-Z and no last newline', clean.trimEnd() + '\x1a\x1a'],
  ])('%s', (_, content) => {
    expect(bodyOf(content)).toMatchObject([{ items: [{ value: 'caf\xc3\xa9' }] }]);
  });

  test.each([
    ['program p\n  x = 1\nend\n', 'p.f', 'syntax', /--form free/],
    [`      X = 1 + &\n        2${END}`, 'p.f', 'syntax', /--form free/],
    [`C     AN OLD PROGRAM${END}`, 'p.f90', 'syntax', /--form fixed/],
    ['int main() {}', 'p.c', 'unsupported', /C source/],
  ])('%j in %s gets one message', (content, name, code, cause) => {
    expect(soleFinding(content, { name })).toMatchObject({
      code,
      text: expect.stringMatching(cause),
    });
  });
});

describe('silent slips', () => {
  test.each([
    '      !$OMP BARRIER',
    '  !$omp& private(x)',
    'C $OMP BARRIER',
    'C$ OMP END DO',
    'C$OPM PARALLEL DO',
    '!OMP PARALLEL',
    'C$OMPBARRIER',
    '      !$ X = 1',
    '!$ X = 1',
  ])('%j is an ignored directive', (line) => {
    expect(findings(line + END)).toEqual(['1 ignored-directive']);
    expect(findings(line + END, { openmp: false })).toEqual([]);
  });

  test.each([
    'CC$OMP BARRIER',
    'C     !$OMP DO',
    'C     OMP DO is below',
    'C$Id: p.f $',
    'COMPUTE',
  ])('%j is only a comment', (line) => expect(findings(line + END)).toEqual([]));

  test('code past the margin gets a warning, and a comment there does not', () => {
    expect(findings(card('      X = 1', '+ Y') + END)).toEqual(['1 line-truncated']);
    expect(findings(`      X =${'12'.padStart(63)}3${END}`)).toEqual(['1 line-truncated']);
    expect(findings(card('      X = 1', '! one') + END)).toEqual([]);
    expect(findings(card('      X = 1 ! one', '+ two') + END)).toEqual([]);
  });

  test('a statement that the margin breaks names the margin', () => {
    expect(soleFinding(card('      CALL F(A,', 'B)') + END)).toMatchObject({
      code: 'syntax',
      column: 73,
      text: expect.stringMatching(/past column 72.*--line-length 132/),
    });
  });
});

describe('INCLUDE', () => {
  const main = fixed("INCLUDE 'a.h'", 'END');

  test('looks beside the including file, then in the -I folders', () => {
    const files = {
      'inc/a.h': fixed("INCLUDE 'b.h'", "INCLUDE 'c.h'"),
      'inc/b.h': fixed('X=1'),
      'src/b.h': fixed('X=2'),
      'src/c.h': fixed('Y=3'),
    };
    expect(bodyOf(main, { name: 'src/p.f', files, includeDirs: ['inc'] })).toEqual(
      body('X=1', 'Y=3'),
    );
  });

  test('has the OpenMP headers built in', () => {
    expect(body("INCLUDE 'omp_lib.h'", 'INCLUDE "omp_lib_kinds.h"')).toEqual(
      Array(2).fill({ kind: 'useOmpLib' }),
    );
  });

  test.each([
    [{}, 'syntax', /cannot find.*-I/],
    [{ 'a.h': new FileError('EACCES', 'Permission denied') }, 'syntax', /Permission denied/],
    [{ 'a.h': fixed("INCLUDE 'a.h'") }, 'limit', /a.h includes a.h/],
  ])('says why it fails', (files, code, cause) => {
    expect(soleFinding(main, { files })).toMatchObject({
      code,
      text: expect.stringMatching(cause),
    });
  });

  test('reports an error once, in the included file, and marks each unit that has it', () => {
    const { diagnostics, units } = parse(main + main, { files: { 'a.h': fixed('X=') } });
    expect(diagnostics).toMatchObject([{ file: 'a.h', line: 1 }]);
    expect(units.map(({ damage }) => damage !== undefined)).toEqual([true, true]);
  });
});

describe('limits', () => {
  const wide = { lineLength: Infinity };
  const includes = (depth) => {
    const files = { [`${depth}.h`]: '' };
    for (let n = 1; n < depth; n++) files[`${n}.h`] = fixed(`INCLUDE '${n + 1}.h'`);
    return [fixed("INCLUDE '1.h'", 'END'), { files }];
  };
  const sources = {
    includeDepth: includes,
    continuationLines: (n) => ['      X=1' + '\n     &'.repeat(n) + END],
    statementCharacters: (n) => [fixed(`S='${'A'.repeat(n - 3)}'`, 'END'), wide],
    blockDepth: (n) => [fixed('DO').repeat(n) + fixed('END DO').repeat(n) + END],
    parenthesisDepth: (n) => [fixed(`X=${'('.repeat(n)}1${')'.repeat(n)}`, 'END'), wide],
    expressionDepth: (n) => [fixed(`X=1${'+1'.repeat(n)}`, 'END'), wide],
  };
  const codes = (content, options?) => parse(content, options).diagnostics.map(({ code }) => code);

  test.each(Object.keys(sources))('%s may be reached but not passed', (limit) => {
    expect(codes(...sources[limit](LIMITS[limit]))).toEqual([]);
    expect(codes(...sources[limit](LIMITS[limit] + 1))).toEqual(['limit']);
  });

  test.each(['**-1', '-', '//A', '.AND.A'])('a long chain of %s is refused', (link) => {
    expect(codes(fixed(`X=A${link.repeat(20_000)}B`, 'END'), wide)).toEqual(['limit']);
  });

  test('a list may be long', () => {
    const [data] = bodyOf(fixed(`DATA A/${'-1,'.repeat(5_000)}1/`, 'END'), wide);
    expect(data.sets[0].values).toHaveLength(5_001);
  });

  test('the size of the source and the number of errors are bounded', () => {
    expect(codes(new Uint8Array(LIMITS.sourceBytes + 1))).toEqual(['limit']);
    expect(codes('\n'.repeat(LIMITS.sourceLines + 1))).toEqual(['limit']);
    expect(codes(fixed('X=').repeat(1_000))).toEqual([
      ...Array(LIMITS.errors).fill('syntax'),
      'limit',
    ]);
  });
});
