/** One thread's frames: a lasting one for each procedure, and a stack for recursive ones. */

import { Fault } from '../diagnostics/fault.js';
import type { Program, Site } from '../program/program.js';
import { allocate, allocateSegment } from './heap.js';
import { CALL_RING, ThreadWord } from './layout.js';
import type { Memory } from './memory.js';

export const MAX_CALL_DEPTH = 100_000;

const FIRST_SEGMENT = 64 * 1024;
const LARGEST_STEP = 16 * 2 ** 20;

interface StackSegment {
  start: number;
  end: number;
}

export function tooDeep(at?: Site): Fault {
  return new Fault('limit', 'calls are nested too deeply', {
    at,
    help: `the limit is ${MAX_CALL_DEPTH} calls; look for a recursion that never ends`,
  });
}

export class Frames {
  private readonly words: Int32Array;
  private readonly homes: Int32Array;
  private readonly segments: StackSegment[] = [];
  private threadData = 0;

  constructor(
    private readonly memory: Memory,
    private readonly program: Program,
    /** The thread's control block. */
    private readonly block: number,
  ) {
    this.words = memory.words;
    this.homes = new Int32Array(program.procedures.length);
  }

  /** The address of this thread's THREADPRIVATE data. */
  threadBase(): number {
    return (this.threadData ||= allocateSegment(
      this.memory,
      this.program.threadData,
      "a thread's THREADPRIVATE data",
    ));
  }

  /** The frame of a procedure that is not recursive. It takes no memory until it is asked for. */
  home(procedure: number): number {
    if (this.homes[procedure] === 0) {
      const { name, kind, frameSize } = this.program.procedures[procedure];
      const purpose = kind === 'region' ? "a thread's private data" : `the local data of ${name}`;
      this.homes[procedure] = allocate(this.memory, Math.max(frameSize, 16), purpose);
    }
    return this.homes[procedure];
  }

  /** Records a call, for the call chain of a report. A fault leaves the record as it is. */
  enter(at: Site): void {
    const { words, block } = this;
    const depth = words[block + ThreadWord.depth];
    if (depth >= MAX_CALL_DEPTH) throw tooDeep(at);
    words[block + ThreadWord.calls + (depth & (CALL_RING - 1))] = at;
    words[block + ThreadWord.depth] = depth + 1;
  }

  leave(): void {
    this.words[this.block + ThreadWord.depth]--;
  }

  /** The state of the stack, for `release`. It is never empty, or each use would be a first one. */
  mark(): number {
    if (this.segments.length === 0) this.push(1);
    return this.words[this.block + ThreadWord.stackTop];
  }

  /** Takes `size` zero bytes from the stack. */
  push(size: number): number {
    const { words, block } = this;
    const rounded = Math.ceil(Math.max(size, 1) / 16) * 16;
    let address = words[block + ThreadWord.stackTop];
    if (address + rounded > words[block + ThreadWord.stackLimit]) {
      address = this.nextSegment(rounded);
    }
    words[block + ThreadWord.stackTop] = address + rounded;
    this.memory.zero(address, rounded);
    this.memory.watcher?.fresh(address, rounded);
    return address;
  }

  release(mark: number): void {
    const { words, block } = this;
    words[block + ThreadWord.stackTop] = mark;
    let limit = 0;
    for (const { start, end } of this.segments) if (start < mark && mark <= end) limit = end;
    words[block + ThreadWord.stackLimit] = limit;
  }

  /** The stack is a chain of segments, so that it needs no size and its addresses never move. */
  private nextSegment(size: number): number {
    const { words, block, segments } = this;
    const limit = words[block + ThreadWord.stackLimit];
    let index = segments.findIndex(({ end }) => end === limit) + 1;
    while (index < segments.length && segments[index].end - segments[index].start < size) index++;
    if (index === segments.length) {
      const last = segments.at(-1);
      const previous = last ? last.end - last.start : 0;
      // Doubling keeps the waste in proportion when each call asks for a little more than the last.
      const step = size > previous ? previous : Math.min(2 * previous, LARGEST_STEP);
      const length = Math.max(size + step, FIRST_SEGMENT);
      const start = allocate(this.memory, length, 'automatic data or a recursive call');
      segments.push({ start, end: start + length });
    }
    words[block + ThreadWord.stackLimit] = segments[index].end;
    return segments[index].start;
  }
}
