/** Runs the front end and semantics on a text, without running the program. */

import { analyze } from '../../src/semantics/analyze.js';
import { parseSources } from '../../src/syntax/parse.js';
import { fortran } from '../support/ompf.js';

export function analyzed(text, options = {}) {
  const source = { name: 'test.f', bytes: new TextEncoder().encode(fortran(text)) };
  const { units, diagnostics } = parseSources([source], {}, {});
  expect(diagnostics).toEqual([]);
  return analyze(units, { openmp: true, boundsChecks: true, ...options });
}
