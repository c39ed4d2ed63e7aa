/**
 * The buffer in which the threads of a run leave compiled code for each other: records that are only
 * ever added, without a lock. Its bytes can begin the log of a later run of the same program.
 */

/** In words: where the next record goes, and the claims. Then each record is its length and bytes. */
const TOP = 0;
const CLAIMS = { start: 1, count: 255 };
const FIRST_RECORD = CLAIMS.start + CLAIMS.count;

const MOST_BYTES = 32 * 2 ** 20;

function claimOf(number: number): number {
  return CLAIMS.start + (number % CLAIMS.count);
}

function wordsFor(bytes: number): number {
  return 1 + Math.ceil(bytes / 4);
}

export function createLog(records: Uint8Array = new Uint8Array()): SharedArrayBuffer {
  const bytes = 4 * FIRST_RECORD + records.length;
  const buffer = new SharedArrayBuffer(bytes, { maxByteLength: Math.max(bytes, MOST_BYTES) });
  new Uint8Array(buffer).set(records, 4 * FIRST_RECORD);
  new Int32Array(buffer)[TOP] = bytes / 4;
  return buffer;
}

export class Log {
  private readonly words: Int32Array;
  private readonly bytes: Uint8Array;
  /** The first record that has not been read. */
  private next = FIRST_RECORD;

  constructor(private readonly buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
    this.bytes = new Uint8Array(buffer);
  }

  /** A record that finds no room is dropped. */
  append(record: Uint8Array): void {
    const size = wordsFor(record.length);
    const start = Atomics.add(this.words, TOP, size);
    if (!this.reach(4 * (start + size))) return;
    this.bytes.set(record, 4 * (start + 1));
    Atomics.store(this.words, start, record.length);
  }

  /** The records since the last call, up to the first that is still being written. */
  news(): Uint8Array[] {
    const records: Uint8Array[] = [];
    while (4 * this.next < this.buffer.byteLength) {
      const length = Atomics.load(this.words, this.next);
      if (length === 0) break;
      const start = 4 * (this.next + 1);
      records.push(this.bytes.subarray(start, start + length));
      this.next += wordsFor(length);
    }
    return records;
  }

  /** All the whole records, as `createLog` takes them. */
  contents(): Uint8Array {
    this.news();
    return this.bytes.slice(4 * FIRST_RECORD, 4 * this.next);
  }

  isClaimed(number: number): boolean {
    return Atomics.load(this.words, claimOf(number)) !== 0;
  }

  /** Does the work once no other thread is at work on the same number. */
  exclusively<Result>(number: number, work: () => Result): Result {
    const { words } = this;
    const claim = claimOf(number);
    while (Atomics.exchange(words, claim, 1) !== 0) Atomics.wait(words, claim, 1);
    try {
      return work();
    } finally {
      Atomics.store(words, claim, 0);
      Atomics.notify(words, claim);
    }
  }

  private reach(bytes: number): boolean {
    try {
      if (this.buffer.byteLength < bytes) this.buffer.grow(bytes);
    } catch {
      // It is full, or another thread has just made it longer still.
    }
    return this.buffer.byteLength >= bytes;
  }
}
