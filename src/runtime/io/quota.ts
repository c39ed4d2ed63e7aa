/** What `--max-output` allows the threads of a run, together, to put on the disk. */

import { Fault } from '../../diagnostics/fault.js';

/** Even an empty file takes an inode and a name, so each counts as one block of a disk. */
const BYTES_PER_FILE = 4096;
/** So that a small limit does not forbid files altogether. */
const FEWEST_FILES = 64;

const BYTES_WRITTEN = 0;
const FILES_MADE = 1;
export const QUOTA_CELLS = 2;

const HELP = { help: 'raise --max-output, if it is meant to write so much' };

export function recordPastQuota(limit: number): Fault {
  return new Fault('limit', `a record is longer than the ${limit} bytes of --max-output`, HELP);
}

export class DiskQuota {
  constructor(
    private readonly cells: BigInt64Array,
    private readonly maxBytes: number,
  ) {}

  /** Call it before the bytes are written. */
  chargeBytes(length: number): void {
    const { maxBytes } = this;
    if (maxBytes !== Infinity && this.add(BYTES_WRITTEN, length) > maxBytes) {
      throw new Fault('limit', `the program wrote more than ${maxBytes} bytes to files`, HELP);
    }
  }

  createFile<Result>(create: () => Result): Result {
    const most = Math.max(Math.floor(this.maxBytes / BYTES_PER_FILE), FEWEST_FILES);
    if (this.add(FILES_MADE, 1) > most) {
      throw new Fault('limit', `the program would make more than ${most} files`, HELP);
    }
    try {
      return create();
    } catch (error) {
      this.refundFile();
      throw error;
    }
  }

  /** For a file that is gone. */
  refundFile(): void {
    this.add(FILES_MADE, -1);
  }

  private add(cell: number, amount: number): number {
    return Number(Atomics.add(this.cells, cell, BigInt(amount))) + amount;
  }
}
