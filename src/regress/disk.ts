/** The file operations of a regression run. Paths are absolute unless they are said to be shown. */

import fs from 'node:fs';
import path from 'node:path';
import { getSystemErrorMap } from 'node:util';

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
    const stats = fs.statSync(file);
    return stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : undefined;
  } catch {
    return undefined;
  }
}

/** Hidden entries and `node_modules` are left out, and a link back to an outer folder too. */
export function* filesUnder(folder: string, outer: readonly string[] = []): Generator<string> {
  const real = fs.realpathSync(folder);
  if (outer.includes(real)) return;
  for (const name of fs.readdirSync(folder).sort()) {
    if (name.startsWith('.') || name === 'node_modules') continue;
    const file = path.join(folder, name);
    const kind = kindOf(file);
    if (kind === 'file') yield file;
    else if (kind === 'folder') yield* filesUnder(file, [...outer, real]);
  }
}

/** Whatever stops the process, the file is either as it was or whole. */
export function writeAtomically(file: string, content: Uint8Array): void {
  const exists = fs.existsSync(file);
  // A rename would put a file in the place of a device or a pipe.
  if (exists && kindOf(file) !== 'file') throw new Error('it is not a regular file');
  const target = exists ? fs.realpathSync(file) : file;
  const folder = path.dirname(target);
  const draft = path.join(folder, `.ompf-${crypto.randomUUID()}`);
  fs.mkdirSync(folder, { recursive: true });
  try {
    fs.writeFileSync(draft, content, { flag: 'wx' });
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Windows editors and shells put a byte order mark first, and some write UTF-16. */
export function withoutMark(bytes: Uint8Array): Uint8Array {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return bytes.subarray(3);
  const order =
    first === 0xff && second === 0xfe ? 'le' : first === 0xfe && second === 0xff && 'be';
  return order ? Buffer.from(new TextDecoder(`utf-16${order}`).decode(bytes)) : bytes;
}
