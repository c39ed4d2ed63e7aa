/** Runs the front end and the middle on a text, without running the program. */

import { parseSources, translate } from './internals.js';
import { fortran, freeForm } from './ompf.js';

/** With `form: 'free'` among the options, the text is taken as it is. */
function parsed(text, options) {
  const source = options.form === 'free' ? freeForm(text) : fortran(text);
  return parseSources([{ name: 'test.f', bytes: new TextEncoder().encode(source) }], options, {});
}

export function analyzed(text, options = {}) {
  const syntax = parsed(text, options);
  expect(syntax.diagnostics).toEqual([]);
  return translate(syntax, options);
}

/** What parsing and resolution say together, by line. */
export function allDiagnostics(text, options = {}) {
  const syntax = parsed(text, options);
  return [...syntax.diagnostics, ...translate(syntax, options).diagnostics].sort(
    (a, b) => a.line - b.line,
  );
}

/** A free-form line ends in `! code: words` where a diagnostic with those words in its message or help is due. */
export function expectNotedDiagnostics(text) {
  const lines = text.trim().split('\n');
  const expected = lines.flatMap((line, i) => {
    const [, code, words] = /! ([a-z-]+): (.*)$/.exec(line) ?? [];
    return code ? [[i + 1, code, expect.stringContaining(words)]] : [];
  });
  const found = allDiagnostics(lines.join('\n'), { form: 'free' });
  expect(found.map(({ line, code, message, help }) => [line, code, `${message}; ${help}`])).toEqual(
    expected,
  );
}
