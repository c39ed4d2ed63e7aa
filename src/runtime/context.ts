/** What the services of one thread are given to work with. */

import type { Clock, Files, ProcessFacts, System } from '../host/host.js';
import type { Memory } from './memory.js';

/** The standard streams. They are the host's: a call may block until it has caught up. */
export interface Terminal {
  /** Writes `bytes[0..length)`. Calls from all threads come out whole, in the order made. */
  write(stream: 'stdout' | 'stderr', bytes: Uint8Array, length: number): void;
  /** Waits for at least one byte of standard input, and yields how many; 0 at its end. */
  read(into: Uint8Array): number;
}

/** Locks 0 to SYSTEM_LOCKS - 1 belong to the system services, and the rest to I/O. */
export const SYSTEM_LOCKS = 4;

/** Mutexes for the runtime's own shared state: 2048 of them, none re-entrant. */
export interface RuntimeLocks {
  /** `unit` is the I/O unit that the lock guards, if any, for a deadlock report. */
  lock(index: number, unit?: number): void;
  unlock(index: number): void;
}

/** Windows ignores case in the names of environment variables. */
export function variableName(name: string, system: System): string {
  return system === 'windows' ? name.toUpperCase() : name;
}

export interface RuntimeSettings {
  /** The program's name, then its arguments. */
  args: string[];
  system: System;
  /** By `variableName`. */
  environment: Record<string, string>;
  process: ProcessFacts & { folder: string };
  /** Whether -0.0 is printed with its sign. */
  signZero: boolean;
  /** The most bytes that the program may write to files. */
  maxOutputBytes: number;
  /** Seeds RANDOM_NUMBER, until the program does. */
  randomSeed: number;
}

export interface RuntimeContext {
  memory: Memory;
  files: Files;
  clock: Clock;
  terminal: Terminal;
  locks: RuntimeLocks;
  settings: RuntimeSettings;
  sleep(seconds: number): void;
}
