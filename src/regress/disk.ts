/** The file operations of a regression run. Paths are absolute unless they are said to be shown. */

import fs from 'node:fs';
import path from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { UsageError } from '../diagnostics/exit-codes.js';
import { nameOf, onDisk, realPath } from '../host/node/file-names.js';
import { replaceFile } from '../host/node/whole-files.js';

export function withSlashes(file: string): string {
  return file.split(path.sep).join('/');
}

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

export function kindOf(file: string): 'file' | 'folder' | undefined {
  try {
    const stats = fs.statSync(onDisk(file));
    return stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : undefined;
  } catch {
    return undefined;
  }
}

export function sizeOf(file: string): number {
  return fs.statSync(onDisk(file)).size;
}

function namesIn(folder: string): string[] {
  const names = fs.readdirSync(onDisk(folder), 'buffer').map(nameOf).sort();
  const twice = names.find((name, index) => name === names[index + 1]);
  if (twice === undefined) return names;
  throw new UsageError(
    `there are two of ${path.join(folder, twice)}, named in UTF-8 and in Latin-1: rename one`,
  );
}

/**
 * Hidden entries and `node_modules` are left out, and a link back to an outer folder too. A link
 * that leads nowhere is there, so that whoever needs it can say that it cannot be read.
 */
export function* filesUnder(folder: string, outer: readonly string[] = []): Generator<string> {
  const real = realPath(folder);
  if (outer.includes(real)) return;
  for (const name of namesIn(folder)) {
    if (name.startsWith('.') || name === 'node_modules') continue;
    const file = path.join(folder, name);
    const kind = kindOf(file);
    if (kind === 'folder') yield* filesUnder(file, [...outer, real]);
    else if (kind === 'file' || !fs.existsSync(onDisk(file))) yield file;
  }
}

/** Whatever stops the process, the file is either as it was or whole. */
export function writeAtomically(file: string, content: Uint8Array): void {
  if (fs.existsSync(onDisk(file)) && kindOf(file) !== 'file') {
    throw new Error('it is not a regular file');
  }
  fs.mkdirSync(onDisk(path.dirname(file)), { recursive: true });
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
