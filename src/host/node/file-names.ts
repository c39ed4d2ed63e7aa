/**
 * A file name is bytes, and Node's strings can only name those that are UTF-8. Any other name, as
 * old archives have them, is known here by its reading as Latin-1.
 */

import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';

const LATIN_1 = /[\x80-\xff]/;

export function nameOf(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

function exists(file: Buffer): boolean {
  try {
    return Boolean(fs.lstatSync(file));
  } catch {
    return false;
  }
}

/** The path to give to Node. Each part is UTF-8, unless only its Latin-1 spelling exists. */
export function onDisk(file: string): string | Buffer {
  if (path.sep !== '/' || !LATIN_1.test(file)) return file;
  return file.split(/(?=\/)/).reduce((start, part) => {
    const usual = Buffer.concat([start, Buffer.from(part)]);
    const bytes = Buffer.from(part, 'latin1');
    const old = Buffer.concat([start, bytes]);
    return nameOf(bytes) === part && !exists(usual) && exists(old) ? old : usual;
  }, Buffer.alloc(0));
}

export function realPath(file: string): string {
  return textOfPath(fs.realpathSync.native(onDisk(file), 'buffer'));
}

export function textOfPath(bytes: Buffer): string {
  const parts = bytes.toString('latin1').split('/');
  return parts.map((part) => nameOf(Buffer.from(part, 'latin1'))).join('/');
}
