/** What the tests of the front end share. */

import { readdirSync, readFileSync } from 'node:fs';
import { FileError, parseSources } from '../support/internals.js';

/** A string stands for its Latin-1 bytes. */
const bytesOf = (content) =>
  typeof content === 'string' ? Buffer.from(content, 'latin1') : content;

export function parse(content, { name = 'p.f', files = {}, ...options } = {}) {
  const readFile = (path) => {
    if (files[path] instanceof FileError) throw files[path];
    if (path in files) return bytesOf(files[path]);
    throw new FileError('ENOENT', 'No such file or directory');
  };
  return parseSources([{ name, bytes: bytesOf(content) }], options, { readFile, status() {} });
}

/** Lays out lines in fixed form: `10 X=1` has a label, and `$DO` is a directive. */
export function fixed(...lines) {
  const card = (line) => {
    if (line[0] === '$') return `C$OMP ${line.slice(1)}`;
    const [, label = '', text] = /^(?:(\d+) )?(.*)$/s.exec(line);
    return `${label.padStart(5)} ${text}`;
  };
  return lines.map(card).join('\n') + '\n';
}

/** A tree without its places and absent fields. */
export function bare(tree) {
  const isPlace = (value) => typeof value?.column === 'number';
  return JSON.parse(JSON.stringify(tree, (_, value) => (isPlace(value) ? undefined : value)));
}

/** The statements of the first unit of a source that must have no diagnostics. */
export function bodyOf(content, options?) {
  const { units, diagnostics } = parse(content, options);
  expect(diagnostics).toEqual([]);
  return bare(units[0].body);
}

export const body = (...lines) => bodyOf(fixed(...lines, 'END'));

/** Each diagnostic as `line code`. */
export function findings(content, options?) {
  return parse(content, options).diagnostics.map(({ line, code }) => `${line} ${code}`);
}

/** The one diagnostic of a source, with its message and help together as `text`. */
export function soleFinding(content, options?) {
  const { diagnostics } = parse(content, options);
  expect(diagnostics).toHaveLength(1);
  const [found] = diagnostics;
  return { ...found, text: `${found.message}; ${found.help}` };
}

export const PROGRAMS = ['test/cases', 'bench/kernels'].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.f'))
    .sort()
    .map((name) => ({
      name: `${folder}/${name}`,
      text: readFileSync(`${folder}/${name}`, 'latin1'),
    })),
);
