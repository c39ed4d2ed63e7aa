/** Runs the front end and the middle on a text, without running the program. */

import { translate } from '../../src/compile/translate.js';
import { parseSources } from '../../src/syntax/parse.js';
import { fortran } from './ompf.js';

function parsed(text) {
  return parseSources([{ name: 'test.f', bytes: new TextEncoder().encode(fortran(text)) }], {}, {});
}

export function analyzed(text, options = {}) {
  const syntax = parsed(text);
  expect(syntax.diagnostics).toEqual([]);
  return translate(syntax, options);
}

/** What parsing and resolution say together, by line. */
export function allDiagnostics(text) {
  const syntax = parsed(text);
  return [...syntax.diagnostics, ...translate(syntax, {}).diagnostics].sort(
    (a, b) => a.line - b.line,
  );
}
