/**
 * ORDERED: blocks run one at a time, in the order that a sequential loop would run them.
 *
 * Each execution of a DO ORDERED by a team has a gate of its own: a shared 64-bit number, the
 * logical iteration (0, 1, 2, ... whatever the loop's bounds and step) whose turn it is. A thread
 * runs the iterations of a chunk in order anyway, so the gate moves a chunk at a time:
 *
 *   - to enter a block, a thread waits until the gate stands at the start of its chunk;
 *   - when the chunk's last iteration leaves its block, the gate moves to the end of the chunk,
 *     and what remains of that iteration overlaps with the next block;
 *   - if that iteration has no block, the thread takes its turn and passes it on when it ends.
 */

import { Fault } from '../diagnostics/fault.js';
import type { Site } from '../program/program.js';
import type { Loop } from './loop.js';
import { illegalNesting } from './nesting.js';
import type { Thread } from './thread.js';
import { Awaited, wake } from './wait.js';

/** The words of a gate. */
export const Gate = {
  /** Signal: counts the gate's moves. A thread can wait on 32 bits only, which a turn may outgrow. */
  moves: 0,
  /** An i64: the iteration whose turn it is. */
  turn: 2,
} as const;

export class OrderedGate {
  /** The last iteration that entered a block on this thread, and where. */
  private entered = -1;
  private enteredAt: Site = 0;
  /** The end of the last chunk whose turn this thread has passed on. */
  private passedTo = 0;

  constructor(
    private readonly thread: Thread,
    private readonly loop: Loop,
    /** The first of its shared words; 0 in a team of one, which is always in order. */
    readonly word: number,
  ) {}

  enter(at: Site): void {
    const { thread, loop } = this;
    const { iteration } = thread;
    if (iteration === this.entered) throw this.secondBlock(at);
    this.entered = iteration;
    this.enteredAt = at;
    this.awaitTurn();
    thread.observer?.event({ kind: 'ordered-enter', loop, iteration, at });
  }

  leave(at: Site): void {
    const { thread, loop, entered: iteration } = this;
    thread.observer?.event({ kind: 'ordered-leave', loop, iteration, at });
    if (iteration === loop.to - 1) this.passTurn();
  }

  leaveChunk(): void {
    if (this.passedTo === this.loop.to) return;
    this.thread.site = this.loop.node.at;
    this.awaitTurn();
    this.passTurn();
  }

  private awaitTurn(): void {
    const { thread, loop, word } = this;
    if (word !== 0) awaitTurn(thread, word, loop.from, loop.node.at);
  }

  private passTurn(): void {
    const { thread, loop, word } = this;
    this.passedTo = loop.to;
    if (word === 0) return;
    Atomics.store(thread.longWords, (word + Gate.turn) / 2, BigInt(loop.to));
    Atomics.add(thread.words, word + Gate.moves, 1);
    wake(thread.words, word + Gate.moves);
  }

  private secondBlock(at: Site): Fault {
    const iteration = this.loop.describe(this.entered);
    const again = at === this.enteredAt;
    const block = again ? 'this ORDERED block twice' : 'a second ORDERED block';
    return new Fault('ordered-twice', `one iteration (${iteration}) enters ${block}`, {
      at,
      label: `second entry at ${iteration}`,
      related: [
        { at: this.enteredAt, message: 'first entry' },
        { at: this.loop.node.at, message: 'an iteration of this loop has one turn only' },
      ],
      help: again
        ? 'put the ORDERED block around the inner loop or the repeated call'
        : 'join the two blocks into one',
    });
  }
}

/** Waits until the gate at `word`, which belongs to the DO at `loopAt`, stands at `wanted`. */
export function awaitTurn(thread: Thread, word: number, wanted: number, loopAt: Site): void {
  for (;;) {
    const moves = Atomics.load(thread.words, word + Gate.moves);
    if (Number(Atomics.load(thread.longWords, (word + Gate.turn) / 2)) === wanted) return;
    thread.waitWhile(word + Gate.moves, moves, Awaited.orderedTurn, loopAt);
  }
}

/** For a report on a run that has ended. */
export function turnAt(words: Int32Array, word: number): number {
  return Number(new BigInt64Array(words.buffer, 4 * (word + Gate.turn), 1)[0]);
}

/** An ORDERED binds to the loop that the thread is in now, however many calls away that is. */
export function enterOrdered(thread: Thread, at: Site): void {
  const { loop, open } = thread.member;
  thread.site = at;
  if (loop?.gate === undefined) throw unbound(loop, at);
  const outer = open[open.length - 1];
  if (outer.name === 'CRITICAL') {
    throw illegalNesting('ORDERED', at, outer, 'which keeps out the thread whose turn it is');
  }
  loop.gate.enter(at);
  open.push({ name: 'ORDERED', at });
}

export function leaveOrdered(thread: Thread, at: Site): void {
  thread.member.open.pop();
  thread.member.loop?.gate?.leave(at);
}

function unbound(loop: Loop | undefined, at: Site): Fault {
  if (loop?.node.construct === 'do') {
    return new Fault('ordered-binding', 'ORDERED binds to a DO that has no ORDERED clause', {
      at,
      related: [{ at: loop.node.at, message: 'this is the DO that it binds to' }],
      help: 'add the ORDERED clause to the DO directive',
    });
  }
  return new Fault('ordered-binding', 'ORDERED is reached outside any DO ORDERED of this team', {
    at,
    help: 'reach it from a loop under DO ORDERED; to let one thread in at a time, use CRITICAL',
  });
}
