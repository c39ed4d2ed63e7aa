/** The cap that `ulimit -v` puts on this process. Node aborts when it meets it, so ompf stays clear. */

import fs from 'node:fs';

/** Only Linux enforces such a cap, and only it has these files. */
function numberIn(file: string, pattern: RegExp): number {
  try {
    return Number(pattern.exec(fs.readFileSync(file, 'latin1'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

let cap: number | undefined;

/** How many more bytes may be reserved; Infinity without a cap. */
export function freeAddressSpace(): number {
  cap ??= numberIn('/proc/self/limits', /^Max address space +(\d+)/m);
  return cap === Infinity ? cap : cap - 1024 * numberIn('/proc/self/status', /^VmSize:\s+(\d+)/m);
}
