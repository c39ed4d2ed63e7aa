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
  /** Stops after `most` bytes. */
  readFile(path: string, most?: number): Uint8Array;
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
  /** Of a symbolic link, it removes the link. */
  remove(path: string): void;
  /**
   * Checks that the file may be written, and yields what replaces it in one step: if that fails,
   * the file is as it was. An overlay has no such operation.
   */
  replacer(path: string): (pieces: Iterable<Uint8Array>) => void;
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

/** Where a run's files are. It is plain data, so that each worker can make its own Files. */
export interface FileScope {
  /** What relative paths start from. */
  cwd: string;
  /** The folder that no path may leave, by `..` or by a symbolic link. */
  sandbox?: string;
  /** A scratch folder that takes every creation, change and deletion in place of the real files. */
  overlay?: string;
}

/** Turns plain data into bytes and back, as a message between threads is. */
export interface Codec {
  encode(data: unknown): Uint8Array;
  decode(bytes: Uint8Array): unknown;
}

/** Bytes that outlast the process. Any may be gone at any time, but none comes back changed. */
export interface Cache {
  /** A key for the parts, which is good for this build of ompf alone. */
  digest(parts: (string | Uint8Array)[]): string;
  read(key: string): Uint8Array | undefined;
  write(key: string, contents: Uint8Array): void;
}

/** What every thread has, a worker too. */
export interface ThreadHost {
  codec?: Codec;
  files(scope: FileScope): Files;
  /** `cpuStart` is the processor time, on a clock that starts at 0, at which the run began. */
  clock(cpuStart: number): Clock;
  /**
   * A function like `original`, which uses nothing from around it, that the JavaScript engine
   * optimises apart from it. A host that cannot copy code may yield `original` itself.
   */
  privateCopy<F extends (argument: never) => unknown>(original: F): F;
  /** Whether the engine's limits on inlining are raised for such copies. */
  raisesInlining(): boolean;
  /** Tells the engine that little JavaScript will be worth optimising from now on. */
  optimiseLater?(): void;
}

/** The memory of a run. Without a WebAssembly memory, there is no hot tier and no growth. */
export type SharedMemory = WebAssembly.Memory | SharedArrayBuffer;

/** The host thread's end of a worker, which answers each request with one reply. */
export interface WorkerHandle<Request, Reply> {
  /** Rejects if the worker dies first. */
  ask(request: Request): Promise<Reply>;
  kill(): void;
}

/** A worker could not be started, or was ended, for want of memory or of threads. */
export class ResourceError extends Error {}

export interface ProcessFacts {
  id: number;
  hostName: string;
}

/** Whose conventions hold for shells and environment variables. */
export type System = 'posix' | 'windows';

/** What the supervising thread has besides. */
export interface Host extends ThreadHost {
  system: System;
  cores: number;
  cwd(): string;
  /** The files in a folder at any depth, or those that a glob matches, sorted and named as `cwd` sees them. */
  filesMatching?(pattern: string, cwd: string): string[];
  environment(): Record<string, string>;
  process(): ProcessFacts;
  /** Makes an empty folder for temporary files. `empty` deletes what it holds, `remove` it too. */
  temporaryFolder(): { path: string; empty(): void; remove(): void };
  /** The text of a file that the build puts beside ompf's own code. */
  asset(name: string): string;
  /** Unless `wanted` says otherwise, the command has a cache and the library has none. */
  cache?(env: Readonly<Record<string, string>>, wanted: boolean | undefined): Cache | undefined;
  /** An idle worker does not keep the process alive. */
  startWorker<Request, Reply>(): WorkerHandle<Request, Reply>;
  /** A memory of at least `bytes`, which can grow to `mostBytes` if it is a WebAssembly memory. */
  reserveMemory(bytes: number, mostBytes: number): SharedMemory;
  /** How large the JavaScript heap may grow. */
  heapBytes(): number;
}
