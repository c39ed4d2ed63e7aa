import fc from 'fast-check';
import { Preprocessor } from '../../src/source/cpp.js';
import { LIMITS } from '../../src/source/limits.js';
import { Report } from '../../src/source/report.js';
import { ompf, runFreeForm, scratch } from '../support/ompf.js';
import { body, bodyOf, findings, parse, soleFinding } from '../syntax/helpers.js';

const FREE = { name: 'p.F90' };
const SEEDED = { seed: 12, numRuns: 300 };

function preprocess(text, options = {}) {
  const report = new Report();
  const output = new Preprocessor({ form: 'free', ...options }, undefined, report).run({
    name: 'p.F90',
    lines: text.split('\n'),
  });
  return { output, text: output?.lines.join('\n'), diagnostics: report.diagnostics };
}

describe('expands as gfortran does', () => {
  const MACROS = `#define A 1
#define F(x,y) x + y 'x' x/**/y #x
#define G F
#define E
#define S(x) [x]
#define N() 0 /* none */
#define LONG a \\
   b
`;
  test.each([
    [`a A 'A' "A" AA`, `a 1 'A' "A" AA`],
    ['A // A /* c */ A A/**/A 1A 1_A A_1 .A.', '1 // 1  1 11 11 1_A A_1 .1.'],
    ['F(1, 2)', "1 +  2 '1' 1 2 #1"],
    ["S( (a,b) ) S('c,)') S()", "[ (a,b) ] ['c,)'] []"],
    ['F (A,E) F', "1 +  'A' AE #1 F"],
    ['G(3,4) S(S(A)) N()', "3 + 4 '3' 34 #3 [[1]] 0"],
    ['S(1\n 2) A', '[1  2] 1'],
    ["S('a, &\n&b)')", "['a, & &b)']"],
    ['__LINE__ __FILE__ LONG', '9 "p.F90" a    b'],
    ["'a\\\nb' A", "'ab' 1"],
    ['/* one\n A */ A', ' 1'],
    ['!$omp num_threads(A)', '!$omp num_threads(1)'],
    ['#undef A\nA _OPENMP', 'A 201811'],
  ])('%j', (text, expected) => expect(preprocess(MACROS + text).text).toBe(expected));
});

test('comments of Fortran swallow no code', () => {
  expect(preprocess('x ! dir/* \\\ny').text).toBe('x ! dir/* \\\ny');
  expect(preprocess('C dir/* \\\n      y', { form: 'fixed' }).text).toBe('C dir/* \\\n      y');
});

test.each([
  ['defined A && !defined(B) && A + 1 == 3', true],
  ['B', false],
  ['0 && 1 / 0 || 010 == 8 && 0x10L == 16', true],
  ['-7 / 2 == -3 && -7 % 2 == -1 ? 0 : 1', false],
  ['1 << 40 > 1 /* wide */', true],
])('#if %s', (condition, holds) => {
  const text = `#if ${condition}\nyes\n#elif 1\nno\n#else\n#error\n#endif`;
  expect(preprocess(text, { defines: ['A=2'] }).text).toBe(holds ? 'yes' : 'no');
});

test('a suffix, a preprocessor line or the option turns it on', () => {
  const value = (text, options) =>
    bodyOf(`${text}      X = N\n      END`, { defines: ['N=5'], ...options })[0].value.kind;
  expect(value('', { name: 'p.f' })).toBe('name');
  expect(value('', { name: 'P.FOR' })).toBe('name');
  expect(value('', { name: 'p.F' })).toBe('integer');
  expect(value('', { name: 'p.f', cpp: true })).toBe('integer');
  expect(value('#undef M\n', { name: 'p.f' })).toBe('integer');
  expect(value('', { name: 'p.F', undefines: ['N'] })).toBe('name');
  expect(bodyOf('      X = 1\n     #+ A\n      END', { name: 'p.F' })).toEqual(body('X=1+A'));
});

test('#include shares macros, and its errors are in its own file', () => {
  const files = { 'inc/a.h': '#define N 2\ny = N\n', 'bad.h': '\n  y = = 1\n' };
  const text = '#define H <a.h>\n#include H\n#include "omp_lib.h"\nx = N\nend';
  expect(bodyOf(text, { ...FREE, files, includeDirs: ['inc'] })).toEqual(
    body('Y=2', "INCLUDE 'omp_lib.h'", 'X=2'),
  );
  const finding = soleFinding('#include "bad.h"\nend', { ...FREE, files });
  expect(finding).toMatchObject({ file: 'bad.h', line: 2, column: 5 });
});

test('a run-time error is at the line and column that were written', async () => {
  const { diagnostics } = await runFreeForm(`
#define AT(i) a(i)
#define LONG 1000 + 2000
integer a(2)
k = LONG; k = AT(k)
end`);
  expect(diagnostics).toMatchObject([{ code: 'bounds', line: 4, column: 15, length: 2 }]);
});

test('the command takes -D and -U as compilers do', async () => {
  const cwd = scratch({ 'p.F90': "#ifndef B\nprint '(2I2)', A, C\n#endif\nend" });
  const flags = ['-DA=7', '-DB', '-D', 'C', '-UB'];
  expect(await ompf(['run', ...flags, 'p.F90'], { cwd })).toEqual({
    stdout: ' 7 1\n',
    stderr: '',
    status: 0,
  });
});

test.each([
  ['#if 1\nx = 1', 1, /no #endif/],
  ['#else', 1, /no #if/],
  ['#if 1\n#else\n#elif 1\n#endif', 3, /after #else/],
  ['#if 1.5\n#endif', 1, /whole number/],
  ['#if 1 .and. 1\n#endif', 1, /an operator/],
  ['#if 1 / 0\n#endif', 1, /by zero/],
  ['#error no N', 1, /#error no N/],
  ['#defin A', 1, /did you mean define/],
  ['#include "none.h"', 1, /cannot find/],
  ['#define R R + 1\nx = R', 2, /itself/],
  ['#define F(a) a\nx = F(1, 2)', 2, /1 argument, not 2/],
  ['#define F(a) a\nx = F(1', 2, /closing/],
  ['x = 1 /* a', 1, /never ends/],
])('%j is refused', (text, line, cause) => {
  const finding = { code: 'syntax', line, text: expect.stringMatching(cause) };
  expect(soleFinding(`${text}\nend`, FREE)).toMatchObject(finding);
});

describe('limits', () => {
  const chain = (count, replacement) =>
    Array.from({ length: count }, (_, n) => `#define M${n} ${replacement(`M${n + 1}`)}\n`).join('');
  test.each([
    ['macroDepth', (n) => `${chain(n, (next) => next)}x = M0\nend`],
    ['conditionalDepth', (n) => `${'#if 1\n'.repeat(n)}${'#endif\n'.repeat(n)}end`],
    ['parenthesisDepth', (n) => `#if ${'('.repeat(n)}1${')'.repeat(n)}\n#endif\nend`],
  ])('%s may be reached but not passed', (limit, text) => {
    expect(findings(text(LIMITS[limit]), FREE)).toEqual([]);
    expect(parse(text(LIMITS[limit] + 1), FREE).diagnostics).toMatchObject([{ code: 'limit' }]);
  });

  test.each([
    ['doubles', `#define M40 ${'A'.repeat(999)}\n${chain(40, (next) => `${next} ${next}`)}x = M0`],
    ['calls itself', '#define F(x) x(x)\nx = F(F)'],
    ['includes itself', '#include "p.h"'],
  ])('a source that %s is stopped', (_, text) => {
    const { diagnostics } = parse(text, { ...FREE, files: { 'p.h': '#include "p.h"' } });
    expect(diagnostics).toMatchObject([{ code: 'limit' }]);
  });
});

describe('properties', () => {
  test('any text is expanded, or refused at one of its lines', () => {
    const word = fc.constantFrom(
      ..."\n#define |\n#if |\n#else|\n#endif|\n|A|F|F(x)|x|(|)|,| |/*|*/|'|\\|!|1|&&|defined".split(
        '|',
      ),
    );
    const property = fc.property(fc.array(word, { maxLength: 40, size: 'max' }), (words) => {
      const source = words.join('');
      const { output, diagnostics } = preprocess(`#define F(x) A x\n${source}`);
      expect(diagnostics).toHaveLength(output ? 0 : 1);
      expect(diagnostics[0]?.line ?? 1).toBeLessThanOrEqual(source.split('\n').length + 1);
    });
    fc.assert(property, SEEDED);
  });

  test('every character that was copied is placed where it was written', () => {
    const word = fc.constantFrom(...'a|bc|M|E|F(7)|F(\n7)|/* 7 */|/*\n*/|\\\n|\n|+'.split('|'));
    const property = fc.property(fc.array(word, { maxLength: 20 }), (words) => {
      const source = `#define M 777\n#define E\n#define F(x) x M\n${words.join(' ')} `;
      const { output } = preprocess(source);
      output.lines.forEach((text, index) => {
        for (const { 0: made, index: offset } of text.matchAll(/\S/g)) {
          const { line, column } = output.locate({
            line: index + 1,
            column: offset + 1,
            length: 1,
          });
          const written = source.split('\n')[line - 1][column - 1];
          expect(made === '7' ? 'MF' : made).toContain(written);
        }
      });
    });
    fc.assert(property, SEEDED);
  });

  test("conditions have C's precedence, which JavaScript shares", () => {
    const sign = fc.constantFrom(...'+ - * & | ^ < >= == != && ||'.split(' '));
    const terms = fc.array(fc.tuple(sign, fc.nat(3)), { maxLength: 6 });
    const property = fc.property(terms, (rest) => {
      const condition = `2 ${rest.flat().join(' ')}`;
      // eslint-disable-next-line no-new-func -- JavaScript is the oracle, and the text is made above
      const expected = new Function(`return ${condition}`)() ? 'yes' : '';
      expect(preprocess(`#if ${condition}\nyes\n#endif`).text).toBe(expected);
    });
    fc.assert(property, SEEDED);
  });
});
