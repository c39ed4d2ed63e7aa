/** All that the core needs from the machine it runs on. `node/` implements it for Node.js. */

/** A failed file operation. `code` is the POSIX name, such as ENOENT; `message` is strerror's. */
export class FileError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export interface OpenMode {
  read: boolean;
  write: boolean;
  /** `new` fails if the file exists, `never` if it does not. */
  create: 'never' | 'maybe' | 'new';
  truncate: boolean;
}

export interface FileStatus {
  size: number;
  /** Devices and pipes are `other`: they cannot seek. */
  kind: 'file' | 'directory' | 'other';
  /** The same for two names of one file. */
  identity: string;
}

/**
 * Files, as one run sees them: relative to its folder, and confined to its sandbox if it has one.
 * Calls are synchronous and throw FileError. A descriptor is good on every thread of the run.
 */
export interface Files {
  readFile(path: string): Uint8Array;
  /** Undefined when there is no such file. */
  status(path: string): FileStatus | undefined;
  open(path: string, mode: OpenMode): number;
  /** A nameless file that vanishes when it is closed. */
  openScratch(): number;
  size(descriptor: number): number;
  /** A null position is the current one, for files that cannot seek. Yields 0 at the end. */
  read(descriptor: number, into: Uint8Array, position: number | null): number;
  /** Writes all of `bytes`. */
  write(descriptor: number, bytes: Uint8Array, position: number | null): void;
  truncate(descriptor: number, size: number): void;
  close(descriptor: number): void;
  remove(path: string): void;
}

export interface Clock {
  /** Seconds on a clock that never goes back and is the same on every thread. */
  wallSeconds(): number;
  /** Processor time of all threads since the run began. */
  cpuSeconds(): number;
  epochMilliseconds(): number;
  /** How far local time is ahead of UTC at that moment. */
  zoneMinutes(epochMilliseconds: number): number;
}
