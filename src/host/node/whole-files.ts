/** Reading a file whole within a limit, and replacing one whole or not at all. */

import fs from 'node:fs';
import path from 'node:path';
import { onDisk, realPath } from './file-names.js';

const LEAST_READ = 2 ** 16;

/** Reads no more than `most` bytes. A pipe or a device has no size to go by, and may never end. */
export function readAtMost(file: string, most: number): Uint8Array {
  const descriptor = fs.openSync(onDisk(file), 'r');
  try {
    let bytes = Buffer.alloc(Math.min(fs.fstatSync(descriptor).size + 1, most));
    for (let length = 0; ;) {
      const part = fs.readSync(descriptor, bytes, length, bytes.length - length, null);
      length += part;
      if (part === 0 || length === most) return bytes.subarray(0, length);
      if (length === bytes.length) {
        bytes = Buffer.concat([bytes], Math.min(2 * length + LEAST_READ, most));
      }
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

function writePieces(file: string, flags: string, pieces: Iterable<Uint8Array>): void {
  const descriptor = fs.openSync(onDisk(file), flags);
  try {
    for (const piece of pieces) fs.writeFileSync(descriptor, piece);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Whatever fails or stops the process, a regular file is either as it was or whole. */
export function replaceFile(file: string, pieces: Iterable<Uint8Array>): void {
  const old = fs.statSync(onDisk(file), { throwIfNoEntry: false });
  // A rename would put a file in the place of a device or a pipe.
  if (old && !old.isFile()) return writePieces(file, 'w', pieces);
  const target = old ? realPath(file) : file;
  const draft = path.join(path.dirname(target), `.ompf-${crypto.randomUUID()}`);
  try {
    writePieces(draft, 'wx', pieces);
    if (old) fs.chmodSync(onDisk(draft), old.mode);
    fs.renameSync(onDisk(draft), onDisk(target));
  } finally {
    fs.rmSync(onDisk(draft), { force: true });
  }
}

/** Throws now what `replaceFile` would throw for want of a folder or of permission. */
export function checkReplaceable(file: string): void {
  const { W_OK } = fs.constants;
  const old = fs.statSync(onDisk(file), { throwIfNoEntry: false });
  if (old?.isDirectory()) fs.closeSync(fs.openSync(onDisk(file), 'r+'));
  if (old) fs.accessSync(onDisk(file), W_OK);
  if (!old || old.isFile()) fs.accessSync(onDisk(path.dirname(old ? realPath(file) : file)), W_OK);
}
