/** Runs the front end and semantics on a text, without running the program. */

import { analyze } from '../../src/semantics/analyze.js';
import { parseSources } from '../../src/syntax/parse.js';
import { fortran } from '../support/ompf.js';

function parsed(text) {
  return parseSources([{ name: 'test.f', bytes: new TextEncoder().encode(fortran(text)) }], {}, {});
}

const OPTIONS = { openmp: true, boundsChecks: true, signZero: true };

export function analyzed(text, options = {}) {
  const syntax = parsed(text);
  expect(syntax.diagnostics).toEqual([]);
  return analyze(syntax, { ...OPTIONS, ...options });
}

/** What the parser and semantics say together, by line. */
export function allDiagnostics(text) {
  const syntax = parsed(text);
  return [...syntax.diagnostics, ...analyze(syntax, OPTIONS).diagnostics].sort(
    (a, b) => a.line - b.line,
  );
}
