import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { tokenize } from '../../grammar/lexer.js';
import { SourceReader } from '../../src/source/reader.js';
import { Report } from '../../src/source/report.js';
import { classify } from '../../src/syntax/classify.js';
import { derivations } from '../../src/syntax/derivation.js';
import { classifyDirective } from '../../src/syntax/directives.js';
import { bare, parse, PROGRAMS } from './helpers.js';

const statementsOf = (text, name = 'p.f') => [
  ...new SourceReader({}, {}, new Report()).read({ name, bytes: Buffer.from(text, 'latin1') }),
];
const wellFormed = PROGRAMS.filter(
  ({ text }) => !/^ +include *'(?!omp_lib)|expect\S*: (?:syntax|unsupported|limit)/im.test(text),
);

const modern = { name: 'p.f90', text: readFileSync('test/syntax/modern.f90', 'latin1') };
/** One time in four, the program with all the later statements. */
const programs = fc.oneof(
  { arbitrary: fc.constantFrom(...wellFormed), weight: 3 },
  fc.constant(modern),
);

test('the programs of the project parse, with warnings only where they expect one', () => {
  expect(wellFormed.length).toBeGreaterThan(100);
  const unexpected = [...wellFormed, modern].flatMap(({ name, text }) =>
    parse(text, { name }).diagnostics.filter(({ code }) => !text.includes(`: ${code}`)),
  );
  expect(unexpected).toEqual([]);
});

test('each of their statements has exactly one parse', () => {
  const shapes = new Map();
  const collect = (source, from, stage) => {
    const { rule, cuts } = source.directive
      ? classifyDirective(source)
      : classify(source, from, { stage });
    if (rule === 'guard') collect(source, cuts.at(-1), 'execution');
    const tokens = tokenize(source, cuts);
    if (rule !== 'format') shapes.set(source.text.slice(from), [rule, tokens]);
  };
  // Where a point selects a field, the parser has to know the fields.
  for (const { text } of wellFormed.filter(({ text }) => !/^ +STRUCTURE/im.test(text))) {
    for (const source of statementsOf(text)) if (!source.fault) collect(source, 0, 'start');
  }
  expect(shapes.size).toBeGreaterThan(1000);
  const others = [...shapes].filter(([, [rule, tokens]]) => derivations(rule, tokens).length !== 1);
  expect(others.map(([text]) => text)).toEqual([]);
});

/** Writes a statement anew, with blanks, case and line breaks chosen by `next`. */
function scatter(source, next) {
  const [initial, continuation] = source.directive
    ? ['C$OMP ', '!$omp&']
    : [`${source.label?.value ?? ''}`.padEnd(6), '     $'];
  let text = initial;
  for (const { 0: piece, index } of source.text.matchAll(/''|""|[^]/g)) {
    if (index > 0 && next(12) === 0) text += `${next(2) ? " ! it's" : '\nC note'}\n${continuation}`;
    if (next(4) === 0) text += ' ';
    text += source.constants?.get(index)?.written ?? (next(2) ? piece.toLowerCase() : piece);
  }
  return text;
}

test('source form, blanks, case and continuation never change the tree', () => {
  const choices = fc.infiniteStream(fc.noBias(fc.nat(11)));
  const property = fc.property(programs, choices, ({ name, text }, stream) => {
    const next = (bound) => stream.next().value % bound;
    const scattered = statementsOf(text, name).map((source) => scatter(source, next));
    const { units } = parse(scattered.join('\n'), { lineLength: Infinity });
    expect(bare(units)).toEqual(bare(parse(text, { name }).units));
  });
  fc.assert(property, { seed: 1977, numRuns: 60, endOnFailure: true });
});

test('a damaged program gives a tree or diagnostics, at places that exist', () => {
  const pieces = [
    ...'()[]_>\'",=*/:;!&$.%#H0 \t\n\r\0\xe9',
    '',
    'END',
    '\n      END\n',
    '\nC$OMP ',
    ...['CONTAINS', 'INTERFACE', 'END INTERFACE', 'TYPE T', 'END TYPE', 'BLOCK'].map(
      (line) => `\n      ${line}\n`,
    ),
    '\n     &',
  ];
  const edit = fc.tuple(fc.noBias(fc.nat()), fc.nat(12), fc.constantFrom(...pieces));
  const edits = fc.array(edit, { minLength: 1, maxLength: 12 });
  const property = fc.property(programs, edits, ({ name, text }, changes) => {
    for (const [position, length, piece] of changes) {
      const at = position % text.length;
      text = text.slice(0, at) + piece + text.slice(at + length);
    }
    const { units, diagnostics, lines } = parse(text, { name });
    expect(units.length + diagnostics.length).toBeGreaterThan(0);
    const unsound = diagnostics.filter(
      ({ file, line, column, length, message, help }) =>
        lines.get(file)[line - 1] === undefined ||
        !(column >= 1 && length >= 1) ||
        /undefined|NaN|expected ,/.test(message + (help ?? '')),
    );
    expect(unsound).toEqual([]);
  });
  fc.assert(property, { seed: 1978, numRuns: 300 });
});
