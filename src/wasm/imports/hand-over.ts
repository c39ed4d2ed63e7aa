/** The record in which a work-sharing loop passes between the runtime and compiled code. */

import { ThreadWord } from '../../runtime/layout.js';
import type { Loop } from '../../threads/loop.js';
import type { Thread } from '../../threads/thread.js';

/** Iterations are logical ones. The runtime has numbers here, and compiled code i64 locals. */
export interface HandOver<Field> {
  /** What is left of the current chunk: the iterations `from` to `to - 1`. */
  from: Field;
  to: Field;
  /** The iterations of the whole loop, and of one chunk. */
  count: Field;
  chunk: Field;
  /** The address at which compiled code may claim dynamic chunks, or 0. */
  counter: Field;
  /** The iterations between two static chunks of this thread, or 0 if the runtime must be asked. */
  skip: Field;
  /** The address of the ORDERED gate; 0 in a team of one. */
  gate: Field;
  /** The first iteration of the whole chunk, whose turn an ORDERED block waits for. */
  turn: Field;
}

export type Name = keyof HandOver<unknown>;

/** The record lies in the thread's operands, as f64 values at these positions. */
const POSITIONS: HandOver<number> = {
  from: 0,
  to: 1,
  count: 2,
  chunk: 3,
  counter: 4,
  skip: 5,
  gate: 6,
  turn: 7,
};

export const NAMES = Object.keys(POSITIONS) as Name[];

export const wordOf = (name: Name): number => ThreadWord.operands + 2 * POSITIONS[name];

export function currentLoop({ member }: Thread): Loop {
  return member.loop as Loop;
}

/**
 * Yields what fills the record in for the thread's current loop, from the iteration `from` on.
 * With `takesGate`, the ORDERED gate is compiled code's to open from then on.
 */
export function recordWriter(thread: Thread, takesGate: boolean): (from: number) => void {
  const record = new Float64Array(
    thread.words.buffer,
    4 * (thread.block + ThreadWord.operands),
    NAMES.length,
  );
  return (from) => {
    const loop = currentLoop(thread);
    const { to, count, chunk, counter, schedule } = loop;
    record[POSITIONS.gate] = 4 * (loop.gate?.word ?? 0);
    record[POSITIONS.turn] = loop.from;
    if (takesGate) loop.gate = undefined;
    const claims = loop.gate === undefined && thread.observer === undefined;
    const skip = chunk ? (thread.member.size - 1) * chunk : count;
    record[POSITIONS.from] = from;
    record[POSITIONS.to] = to;
    record[POSITIONS.count] = count;
    record[POSITIONS.chunk] = chunk;
    record[POSITIONS.counter] = claims && schedule === 'dynamic' ? 4 * counter : 0;
    record[POSITIONS.skip] = claims && schedule === 'static' ? skip : 0;
  };
}
