/** The file operations of a regression run. Paths are absolute unless they are said to be shown. */

import fs from 'node:fs';
import path from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { onDisk } from '../host/node/file-names.js';
import { kindOf, makeFolder, withSlashes } from '../host/node/folders.js';
import { readAtMost, replaceFile } from '../host/node/whole-files.js';
import { Failure } from './failure.js';

export function isInside(folder: string, file: string): boolean {
  const route = path.relative(folder, file);
  return route.split(path.sep)[0] !== '..' && !path.isAbsolute(route);
}

/** A path as reports show it, and as a command typed in `cwd` would name it. */
export function shown(cwd: string, file: string): string {
  const route = path.relative(cwd, file) || '.';
  const isFar =
    route.startsWith(path.join('..', '..')) || path.dirname(cwd) === path.parse(cwd).root;
  return withSlashes(isFar && !isInside(cwd, file) ? file : route);
}

/** The cause of a failed operation, without the path that Node adds. */
export function causeOf(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

export function readCaseFile(cwd: string, file: string, most = Infinity): Uint8Array {
  try {
    return readAtMost(file, most);
  } catch (error) {
    throw new Failure('file', `cannot read ${shown(cwd, file)}: ${causeOf(error)}`);
  }
}

export function sizeOf(file: string): number {
  return fs.statSync(onDisk(file)).size;
}

/** Whatever stops the process, the file is either as it was or whole. */
export function writeAtomically(file: string, content: Uint8Array): void {
  if (fs.existsSync(onDisk(file)) && kindOf(file) !== 'file') {
    throw new Error('it is not a regular file');
  }
  makeFolder(path.dirname(file));
  replaceFile(file, [content]);
}

/** Windows editors and shells put a byte order mark first, and some write UTF-16. */
export function withoutMark(bytes: Uint8Array): Uint8Array {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return bytes.subarray(3);
  const order =
    first === 0xff && second === 0xfe ? 'le' : first === 0xfe && second === 0xff && 'be';
  return order ? Buffer.from(new TextDecoder(`utf-16${order}`).decode(bytes)) : bytes;
}
