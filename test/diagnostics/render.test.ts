import { stripVTControlCharacters } from 'node:util';
import { diagnostic, related } from '../../src/diagnostics/diagnostic.js';
import { renderDiagnostic } from '../../src/diagnostics/render.js';

const at = (line, column, length, file = 'a.f') => ({ file, line, column, length });

function render(finding, files, color = false) {
  return renderDiagnostic(finding, new Map(Object.entries(files)), { color }).split('\n');
}

/** The source row and the row of marks, for one place in a file of one line. */
function marked(source, column, length) {
  const rows = render(diagnostic('syntax', at(1, column, length), 'm'), { 'a.f': [source] });
  return rows.slice(1).map((row) => row.slice('    1 | '.length));
}

const SUM = [...Array(6).fill(''), 'C$OMP PARALLEL DO', '', '        TOTAL = TOTAL + A(I)'];
const RACE = diagnostic('data-race', at(9, 9, 5, 'sum.f'), 'threads 0 and 2 both write TOTAL', {
  label: 'thread 0 at I=25, thread 2 at I=51',
  related: [related(at(7, 7, 11, 'sum.f'), 'TOTAL is shared here by default')],
  help: 'add REDUCTION(+:TOTAL)',
  replay: 'ompf run sum.f --threads 4 --seed 3',
});

test('a whole diagnostic', () => {
  expect(render(RACE, { 'sum.f': SUM })).toEqual([
    'sum.f:9:9: error[data-race]: threads 0 and 2 both write TOTAL',
    '    9 |         TOTAL = TOTAL + A(I)',
    '      |         ^^^^^ thread 0 at I=25, thread 2 at I=51',
    '    7 | C$OMP PARALLEL DO',
    '      |       ----------- TOTAL is shared here by default',
    '  help: add REDUCTION(+:TOTAL)',
    '  replay: ompf run sum.f --threads 4 --seed 3',
  ]);
});

test('colour changes no text', () => {
  const coloured = render(RACE, { 'sum.f': SUM }, true);
  expect(coloured[0]).toContain('\x1b[1;31merror[data-race]');
  expect(coloured.map(stripVTControlCharacters)).toEqual(render(RACE, { 'sum.f': SUM }));
});

test('a shared line is shown once, and a change of file is named', () => {
  const finding = diagnostic('line-truncated', at(1, 1, 1), 'm', {
    related: [
      related(at(1, 3, 2, 'b.h'), 'there'),
      related(at(1, 5, 1), 'here'),
      related(at(2, 1, 3), 'back'),
    ],
  });
  expect(render(finding, { 'a.f': ['X = Y', 'END'], 'b.h': ['  AB'] })).toEqual([
    'a.f:1:1: warning[line-truncated]: m',
    '    1 | X = Y',
    '      | ^',
    '      |     - here',
    '    --> b.h:1:3',
    '    1 |   AB',
    '      |   -- there',
    '    --> a.f:2:1',
    '    2 | END',
    '      | --- back',
  ]);
});

test('places without source keep their words', () => {
  const finding = diagnostic('limit', at(0, 0, 0), 'm', {
    label: 'too much',
    related: [related(at(4, 2, 1, 'gone.f'), 'from here'), related(at(9, 1, 1), 'and here')],
  });
  expect(render(finding, { 'a.f': ['END'] })).toEqual([
    'a.f: error[limit]: m',
    '  note: too much',
    '  note: gone.f:4:2: from here',
    '  note: a.f:9:1: and here',
  ]);
  expect(render(diagnostic('internal', at(0, 0, 0, ''), 'm'), {})).toEqual([
    'ompf: error[internal]: m',
  ]);
});

test('the gutter grows with the line number', () => {
  const rows = render(diagnostic('syntax', at(100_000, 1, 1), 'm'), {
    'a.f': Array(1e5).fill('X'),
  });
  expect(rows.slice(1)).toEqual(['100000 | X', '       | ^']);
});

test.each([
  ['a tab', '10\tX = Y', 8, 1, ['10      X = Y', '            ^']],
  ['wide characters', "'日本' Y", 6, 1, ["'日本' Y", '       ^']],
  ['a wide mark', "'日本' Y", 1, 4, ["'日本' Y", '^^^^^^']],
  ['a combining accent', 'e\u0301 Y', 4, 1, ['e\u0301 Y', '  ^']],
  ['an escape', '\x1b[2J Y', 6, 1, ['\\x1b[2J Y', '        ^']],
  ['the end of the line', 'X =', 5, 0, ['X =', '    ^']],
  ['a mark that overruns', 'X = Y', 5, 60, ['X = Y', '    ^']],
])('marks stay aligned with %s', (_, source, column, length, rows) => {
  expect(marked(source, column, length)).toEqual(rows);
});

test('a very long line is cut around the mark', () => {
  const [source, marks] = marked(`${'a'.repeat(5000)}HERE${'b'.repeat(5000)}`, 5001, 4);
  expect(source).toMatch(/^\.\.\.a{40}HEREb{96}\.\.\.$/);
  expect(marks).toBe('^^^^'.padStart(source.indexOf('HERE') + 4));
});

test('no control character reaches the terminal, from any field', () => {
  const text = 'x\x1b]0;t\x07\x9b\r\n\u202e\u2028';
  const finding = diagnostic('io', at(1, 1, 1, text), text, {
    label: text,
    related: [related(at(1, 2, 1, text), text), related(at(1, 1, 1, `${text}2`), text)],
    help: text,
    replay: text,
  });
  const rows = render(finding, { [text]: [text] });
  expect(rows).toHaveLength(7);
  expect(rows.join('')).toMatch(/^[ -~]*$/);
  expect(rows[5]).toBe('  help: x\\x1b]0;t\\x07\\x9b\\x0d\\x0a\\u202e\\u2028');
});
