/** Programs for the tests of what reads them. */

import fs from 'node:fs';
import path from 'node:path';
import { parseSources, translate } from '../support/internals.js';
import { fortran, ROOT } from '../support/ompf.js';

function compiled(name, bytes) {
  const syntax = parseSources([{ name, bytes }], {}, { readFile: fs.readFileSync });
  return translate(syntax, {});
}

/** The Program of a text, and its sites. */
export function lowered(text) {
  const { program, sites, diagnostics } = compiled('test.f', Buffer.from(fortran(text)));
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return { program, sites };
}

/** The files of a folder, at any depth, that are not refused, with their Programs. */
export function programsIn(folder) {
  return fs
    .readdirSync(path.join(ROOT, folder), { recursive: true })
    .filter((name) => /\.f(\d\d)?$/i.test(name))
    .map((name) => path.join(ROOT, folder, name))
    .map((file) => ({ file, ...compiled(file, fs.readFileSync(file)) }))
    .filter(({ program }) => program !== undefined);
}

export function deepFreeze(value) {
  if (typeof value !== 'object' || Object.isFrozen(value) || ArrayBuffer.isView(value))
    return value;
  Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}
