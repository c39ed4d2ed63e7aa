/** Folders, and what they hold. Paths are absolute. */

import fs from 'node:fs';
import path from 'node:path';
import { UsageError } from '../../diagnostics/exit-codes.js';
import { nameOf, onDisk, realPath } from './file-names.js';

export function withSlashes(file: string): string {
  return file.split(path.sep).join('/');
}

export function kindOf(file: string): 'file' | 'folder' | undefined {
  try {
    const stats = fs.statSync(onDisk(file));
    return stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : undefined;
  } catch {
    return undefined;
  }
}

/** With its parents. Node's own `recursive` never returns where a parent takes no entries, as /proc. */
export function makeFolder(folder: string): void {
  if (kindOf(folder) === 'folder') return;
  if (path.dirname(folder) !== folder) makeFolder(path.dirname(folder));
  try {
    fs.mkdirSync(onDisk(folder));
  } catch (error) {
    // Another thread or process may have made it.
    if (kindOf(folder) !== 'folder') throw error;
  }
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
