/**
 * The file that holds V8's bytecode for a bundle. V8 hardly checks such a file: it takes one from
 * another release of Node.js, for another text of the same length, or with a byte changed, and the
 * process then crashes. So the file ends in a seal, and V8 sees only bytecode whose seal is right.
 */

import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';

const SEAL_BYTES = 160;

function sealOf(text: Buffer, bytecode: Buffer): Buffer {
  const { versions, platform, arch, config } = process;
  // Two builds of one release may differ in their libraries and options.
  const build = JSON.stringify([versions, config]);
  const sums = [build, text, bytecode].map((part) => crc32(part));
  const seal = Buffer.alloc(SEAL_BYTES, ' ');
  seal.write([...sums, versions.node, versions.v8, platform, arch].join(' '));
  return seal;
}

/** @public The build uses it. */
export function sealed(text: Buffer, bytecode: Buffer): Buffer {
  return Buffer.concat([bytecode, sealOf(text, bytecode)]);
}

/** Undefined unless the file was made by this very Node.js, for this text, and is whole. */
export function readBytecode(path: string, text: Buffer): Buffer | undefined {
  try {
    const file = readFileSync(path);
    const bytecode = file.subarray(0, -SEAL_BYTES);
    return sealOf(text, bytecode).equals(file.subarray(-SEAL_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}
