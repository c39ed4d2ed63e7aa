/** The process's standard streams, by descriptor: `process.stdout` would block on a slow pipe. */

import fs from 'node:fs';
import { printable } from '../diagnostics/render-text.js';

const DESCRIPTORS = { stdout: 1, stderr: 2 } as const;
const RETRY_MILLISECONDS = 2;

export type Stream = keyof typeof DESCRIPTORS;

/** Writes keep their order, whichever stream they go to. */
let queue: Promise<void> = Promise.resolve();

/** Why standard output failed, unless it is only that its reader has gone. */
let failure: string | undefined;

/** When the write that is under way began, or last got a byte through. */
let lastProgress: number | undefined;

/**
 * The writes below are made by libuv's thread pool, which aborts the process if it cannot start all
 * its threads. So it gets one, before the workers take what `ulimit -u` allows.
 */
export function startWriterThread(): void {
  const given = process.env.UV_THREADPOOL_SIZE;
  process.env.UV_THREADPOOL_SIZE = '1';
  fs.fstat(DESCRIPTORS.stderr, () => undefined);
  // The program sees the environment.
  if (given === undefined) delete process.env.UV_THREADPOOL_SIZE;
  else process.env.UV_THREADPOOL_SIZE = given;
}

function writeFrom(descriptor: number, bytes: Uint8Array, offset: number): Promise<void> {
  return new Promise((resolve, reject) => {
    fs.write(descriptor, bytes, offset, bytes.length - offset, null, (error, written) => {
      if (written > 0) lastProgress = Date.now();
      const resume = (from: number) => resolve(writeFrom(descriptor, bytes, from));
      if (error?.code === 'EAGAIN') setTimeout(resume, RETRY_MILLISECONDS, offset);
      else if (error) reject(error);
      else if (offset + written < bytes.length) resume(offset + written);
      else resolve();
    });
  });
}

/** A Windows console reads plain writes in its code page. Node's stream gives it Unicode. */
function writeAll(stream: Stream, bytes: Uint8Array): Promise<void> {
  if (process.platform !== 'win32' || !isTerminal(stream))
    return writeFrom(DESCRIPTORS[stream], bytes, 0);
  return new Promise((resolve, reject) => {
    process[stream].write(bytes, (error) => (error ? reject(error) : resolve()));
  });
}

export function write(stream: Stream, data: string | Uint8Array): Promise<void> {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  const done = queue
    .then(() => {
      lastProgress = Date.now();
      return writeAll(stream, bytes);
    })
    .finally(() => (lastProgress = undefined));
  queue = done.catch((error: NodeJS.ErrnoException) => {
    if (stream === 'stdout' && error.code !== 'EPIPE') failure ??= error.message;
  });
  return done;
}

/** Whether a write has been waiting this long for its reader. */
export function isStalled(milliseconds: number): boolean {
  return lastProgress !== undefined && Date.now() - lastProgress >= milliseconds;
}

/** Writes without waiting. `flushed` waits for it. */
export function print(stream: Stream, text: string): void {
  write(stream, text).catch(() => undefined);
}

export function complain(message: string): void {
  print('stderr', `ompf: ${message.split('\n').map(printable).join('\n')}\n`);
}

/** Yields what went wrong with standard output, if anything did. */
export async function flushed(): Promise<string | undefined> {
  await queue;
  return failure;
}

export function isTerminal(stream: Stream): boolean {
  return fs.fstatSync(DESCRIPTORS[stream]).isCharacterDevice() && process[stream].isTTY === true;
}

export function usesColor(stream: Stream): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(stream);
}

/** Node sets up `process.stdin` only if a program reads. */
export const stdin: AsyncIterable<Uint8Array> = {
  [Symbol.asyncIterator]: () => process.stdin[Symbol.asyncIterator](),
};
