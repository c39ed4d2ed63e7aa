/**
 * The standard streams, as shared memory between the threads and the host.
 *
 * Output is one ring of records (a header word, then the bytes), so the two streams keep their
 * order, and what a thread has written survives whatever ends the run. A full ring makes the writer
 * wait, so a slow reader loses nothing.
 */

import type { Terminal } from '../runtime/context.js';
import { ControlArea, Run } from '../runtime/layout.js';
import type { Memory } from '../runtime/memory.js';
import { lock, unlock } from './mutex.js';
import type { Thread } from './thread.js';
import { Awaited, ringHost, signal } from './wait.js';

export type Stream = 'stdout' | 'stderr';

const RING = 4 * ControlArea.output.start;
const RING_BYTES = 4 * (ControlArea.output.end - ControlArea.output.start);
const LONGEST_RECORD = RING_BYTES / 4;
const INPUT = 4 * ControlArea.input.start;
const INPUT_BYTES = 4 * (ControlArea.input.end - ControlArea.input.start);

function recordSize(length: number): number {
  return 4 + ((length + 3) & ~3);
}

function headerWord(position: number): number {
  return (RING + (position & (RING_BYTES - 1))) >> 2;
}

export function threadTerminal(thread: Thread): Terminal {
  const { words, memory } = thread;

  function put(stream: Stream, bytes: Uint8Array, start: number, length: number): void {
    const position = words[Run.outputWritten];
    const end = (position + recordSize(length)) | 0;
    let taken = Atomics.load(words, Run.outputTaken);
    while (((end - taken) | 0) > RING_BYTES) {
      ringHost(words);
      thread.waitWhile(Run.outputTaken, taken, Awaited.output);
      taken = Atomics.load(words, Run.outputTaken);
    }
    words[headerWord(position)] = 2 * length + (stream === 'stderr' ? 1 : 0);
    const ring = memory.bytes;
    for (let i = 0; i < length; i++) {
      ring[RING + ((position + 4 + i) & (RING_BYTES - 1))] = bytes[start + i];
    }
    Atomics.store(words, Run.outputWritten, end);
    // At each quarter of the ring. The host also looks by itself, often enough for a person.
    if ((position ^ end) & LONGEST_RECORD) ringHost(words);
  }

  return {
    write(stream, bytes, length) {
      lock(thread, Run.outputMutex);
      const at = thread.site;
      thread.observer?.event({ kind: 'output', stream, bytes: bytes.subarray(0, length), at });
      try {
        for (let start = 0; start < length; start += LONGEST_RECORD) {
          put(stream, bytes, start, Math.min(length - start, LONGEST_RECORD));
        }
      } finally {
        unlock(thread, Run.outputMutex);
      }
    },

    read(into) {
      const request = -Math.min(into.length, INPUT_BYTES);
      lock(thread, Run.inputMutex);
      Atomics.store(words, Run.input, request);
      ringHost(words);
      thread.waitWhile(Run.input, request, Awaited.input);
      const length = Atomics.load(words, Run.input);
      into.set(memory.bytes.subarray(INPUT, INPUT + length));
      unlock(thread, Run.inputMutex);
      return length;
    },
  };
}

export interface OutputPiece {
  stream: Stream;
  bytes: Uint8Array;
}

/** For the host: empties the ring, joining neighbouring records of one stream. */
export function takeOutput({ words, bytes }: Memory): OutputPiece[] {
  const written = Atomics.load(words, Run.outputWritten);
  let position = words[Run.outputTaken];
  if (position === written) return [];
  const all = new Uint8Array((written - position) | 0);
  const pieces: OutputPiece[] = [];
  let used = 0;
  while (position !== written) {
    const start = used;
    const kind = words[headerWord(position)] & 1;
    while (position !== written && (words[headerWord(position)] & 1) === kind) {
      const length = words[headerWord(position)] >> 1;
      for (let i = 0; i < length; i++) {
        all[used++] = bytes[RING + ((position + 4 + i) & (RING_BYTES - 1))];
      }
      position = (position + recordSize(length)) | 0;
    }
    pieces.push({ stream: kind ? 'stderr' : 'stdout', bytes: all.subarray(start, used) });
  }
  signal(words, Run.outputTaken, written);
  return pieces;
}

/** For the host: how many bytes of input a thread is waiting for, at most. */
export function inputWanted({ words }: Memory): number {
  return Math.max(0, -Atomics.load(words, Run.input));
}

/** For the host: answers `inputWanted`. No bytes mean the end of the input. */
export function giveInput({ words, bytes }: Memory, input: Uint8Array): void {
  bytes.set(input, INPUT);
  signal(words, Run.input, input.length);
}
