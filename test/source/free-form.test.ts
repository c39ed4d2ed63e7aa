import { LIMITS } from '../../src/source/limits.js';
import { run } from '../../dist/index.js';
import { body, bodyOf, findings, parse, soleFinding } from '../syntax/helpers.js';

const FREE = { name: 'p.f90' };
const END = '\nend\n';

test.each([
  ['column 1', 'x = 1 + 2'],
  ['a comment', "x = 1 + 2 ! it's &"],
  ['continuation', 'x = 1 & ! one\n\n  ! note\n + 2'],
  ['an & at both ends', 'x = 1 &\n   & + &\n&2'],
  ['a line of any length', `x = 1 ${' '.repeat(300)} + 2`],
  ['semicolons', ';x = 1 + 2;;'],
  ['a conditional line', '   !$ x = 1 + 2'],
  ['conditional continuations', 'x = 1 &\n !$& + &\n !$ 2'],
  ['comments that resemble conditional lines', 'x = 1 + 2\n!$$ x = 3\n!$acc loop\n!$'],
])('%s', (_, text) => expect(bodyOf(text + END, FREE)).toEqual(body('X=1+2')));

test.each([
  ['ab&\n  &c = 1&\n&2', ['ABC=12']],
  ["s = 'a &\n ! note\n  & b!&&\n&'", ["S='a  b!&'"]],
  ["s = 'a&\n   b'", ["S='ab'"]],
  ["s = 'a'&\n&'b'", ["S='a''b'"]],
  ["s = 'a' & ! note\n // 'b & ! c'", ["S='a'//'b & ! c'"]],
  ['10 h = 1; 20 continue', ['10 H=1', '20 CONTINUE']],
  ['c = 1\nd = 2\n     e = 3', ['C=1', 'D=2', 'E=3']],
  ["1 format(5hdon't, &\n i5)", ["1 FORMAT(5Hdon't,I5)"]],
])('%j', (text, same) => expect(bodyOf(text + END, FREE)).toEqual(body(...same)));

test.each(['!$omp& private(x)', '  !$OMP private(x)', '! note\n!$omp & pri&\n!$omp&vate(x)'])(
  'a directive is continued by %j',
  (rest) => {
    const text = `  !$omp parallel & ! note\n${rest}\n!$omp end parallel${END}`;
    const same = `C$OMP PARALLEL PRIVATE(X)\nC$OMP END PARALLEL\n      END`;
    expect(bodyOf(text, FREE)).toEqual(bodyOf(same));
    expect(bodyOf(text, { ...FREE, openmp: false })).toEqual([]);
  },
);

test.each([
  ['!$omp barrier &\nx = 1', /next line is no directive/],
  ['x = 1 &\n!$omp barrier', /next line is a directive/],
  ['!$ omp barrier', /not a sentinel/],
  ['c$omp barrier', /not a sentinel/],
  ['123456 x = 1', /5 digits/],
  ["s = 'a & ! b", /never closed/],
])('%j is refused', (text, cause) => {
  const finding = { code: 'syntax', line: 1, text: expect.stringMatching(cause) };
  expect(soleFinding(text + END, FREE)).toMatchObject(finding);
});

test.each(['! $omp barrier', ' !omp barrier', '!$omp& private(x)', '!$ompbarrier'])(
  '%j is an ignored directive',
  (line) => expect(findings(line + END, FREE)).toEqual(['1 ignored-directive']),
);

test('places survive continuation', () => {
  const { units } = parse(`print *, 1, &\n  & abc${END}`, FREE);
  expect(units[0].body[0].items[1].at).toEqual({ file: 'p.f90', line: 2, column: 5, length: 3 });
});

test('continuation lines are limited', () => {
  const text = (count) => `x = &${'\n&&'.repeat(count - 1)}\n1${END}`;
  expect(findings(text(LIMITS.continuationLines), FREE)).toEqual([]);
  expect(findings(text(LIMITS.continuationLines + 1), FREE)).toEqual(['1 limit']);
});

test('an included file has the form of its includer, and the option overrides the suffix', () => {
  const files = { 'a.f': 'x = &\n1' };
  expect(bodyOf(`include 'a.f'${END}`, { ...FREE, files })).toEqual(body('X=1'));
  expect(bodyOf(`x = 1${END}`, { form: 'free' })).toEqual(body('X=1'));
  expect(bodyOf('C\n      X = 1\n      END', { ...FREE, form: 'fixed' })).toEqual(body('X=1'));
});

test('both forms mix in one run', async () => {
  const files = [
    { name: 'old.f', text: "C     OLD\n      SUBROUTINE S\n      PRINT '(A)', 'old'\n      END" },
    { name: 'new.f90', text: 'call s; end' },
  ];
  expect(await run({ files, env: {} })).toMatchObject({ stdout: 'old\n', exitCode: 0 });
});
