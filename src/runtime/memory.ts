/** One thread's views of the flat, byte-addressed memory that all threads share. */

/** Told of the program's data that the runtime touches. It never lets another thread run. */
export interface MemoryWatcher {
  reading(address: number, length: number): void;
  wrote(address: number, length: number): void;
  /** This stack memory has been cleared for a new use: its past no longer matters. */
  fresh(address: number, length: number): void;
}

export class Memory {
  readonly bytes: Uint8Array;
  /** For user data, which may have any alignment. It is little-endian. */
  readonly view: DataView;
  /** For control words and frames, which are aligned. */
  readonly words: Int32Array;
  watcher: MemoryWatcher | undefined = undefined;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.words = new Int32Array(buffer);
  }

  /** A service calls this just before it reads the program's data. */
  reading(address: number, length: number): void {
    this.watcher?.reading(address, length);
  }

  /** A service calls this just after it has written the program's data. */
  wrote(address: number, length: number): void {
    this.watcher?.wrote(address, length);
  }
}
