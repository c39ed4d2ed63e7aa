/**
 * What the host and the threads of a run that follows a schedule share: where each thread stands, and
 * a log of the moves. Only the thread whose turn it is touches it, so it needs no atomics.
 */

import { MAX_THREADS } from '../../runtime/layout.js';
import type { Effect, Touch } from './footprint.js';
import type { Move, Schedule } from './schedule.js';

export interface MovePlan {
  /** The memory of the MoveLog. */
  buffer: SharedArrayBuffer;
  schedule: Schedule;
  /**
   * The sleep set, from the schedule's last move on: threads whose next move has been tried from
   * there already. One is passed over until a move conflicts with that.
   */
  sleepers: { thread: number; footprint: readonly Effect[] }[];
  /** The run is stopped when it has made so many moves, or taken so many steps. */
  mostMoves: number;
  mostSteps: number;
}

export const RunCell = {
  moves: 0,
  /** The thread of the current move; whether that has touched anything; the questions it has asked. */
  mover: 1,
  touched: 2,
  questions: 3,
  /** The next move of the schedule, and the stretch of the current one, plus one. */
  stretch: 4,
  repeat: 5,
  answering: 6,
  /** How much of its time slice the mover has used. */
  slice: 7,
  /** The thread that is in an I/O statement, plus one. */
  unitsHolder: 8,
  /** Counts the flushes that have sent a write. */
  sendings: 9,
  /** The number, from 1, of the move at which the schedule does not fit. */
  misfit: 10,
  /** Set when the run has gone where the log cannot follow it. */
  lost: 11,
  /** Set when it has been stopped at a limit of the plan. */
  stopped: 12,
  entries: 13,
} as const;

export const MOST_WATCHED_WORDS = 24;

export const ThreadCell = {
  /** Whether it stands before a move. */
  ready: 0,
  /** The mutex or Resource that must be free for that, or 0. */
  wants: 1,
  awake: 2,
  /** A thread that spins waits for `sendings` to reach this, unless it is 0, or for a word to change. */
  awaitedSending: 3,
  /** How many words it watches, plus one; 0 if it does not spin. Then each word, and its value. */
  watching: 4,
  watched: 5,
} as const;

const RUN_CELLS = 16;
const THREAD_CELLS = ThreadCell.watched + 2 * MOST_WATCHED_WORDS;
const FIRST_ENTRY = RUN_CELLS + MAX_THREADS * THREAD_CELLS;
const ENTRY_CELLS = 4;

/** The kinds of entry. The first two come before the `move` that they describe. */
export const Logged = {
  /** (thread, whether it is asleep) */
  couldMove: 0,
  /** (thread) */
  move: 1,
  /** (how many answers it has, the one given) */
  question: 2,
  /** (touch, first word, last word) */
  effect: 3,
  /** (thread, mutex) */
  request: 4,
  /**
   * (thread, two numbers that name a meeting point). What a thread did before it signals or arrives
   * there happens before what another does after it passes. A signal replaces the earlier ones.
   */
  signal: 5,
  arrive: 6,
  pass: 7,
} as const;

export type Logged = (typeof Logged)[keyof typeof Logged];

export type Synchronisation =
  | { kind: 'signal' | 'arrive' | 'pass'; thread: number; point: string }
  | { kind: 'request'; thread: number; mutex: number };

export interface LoggedMove extends Move {
  answers: number[];
  /** How many answers each of its questions had. */
  choices: number[];
  couldMove: number[];
  asleep: number[];
  footprint: Effect[];
  /** Also those of the threads that it has woken, up to their next moves. */
  synchronisations: Synchronisation[];
}

export class MoveLog {
  readonly cells: Int32Array;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.cells = new Int32Array(buffer);
  }

  static withRoomFor(entries: number): MoveLog {
    return new MoveLog(new SharedArrayBuffer(4 * (FIRST_ENTRY + ENTRY_CELLS * entries)));
  }

  /** The position of a thread's ThreadCells. */
  static cellsOf(thread: number): number {
    return RUN_CELLS + thread * THREAD_CELLS;
  }

  clear(): void {
    this.cells.fill(0, 0, FIRST_ENTRY);
  }

  add(kind: Logged, a: number, b = 0, c = 0): void {
    const { cells } = this;
    const at = FIRST_ENTRY + ENTRY_CELLS * cells[RunCell.entries];
    if (at >= cells.length) {
      cells[RunCell.lost] = 1;
      return;
    }
    cells[RunCell.entries]++;
    cells[at] = kind;
    cells[at + 1] = a;
    cells[at + 2] = b;
    cells[at + 3] = c;
  }

  moves(): LoggedMove[] {
    const { cells } = this;
    const moves: LoggedMove[] = [];
    // What comes before the first move has nothing to order.
    let [move, next] = [emptyMove(), emptyMove()];
    const end = FIRST_ENTRY + ENTRY_CELLS * cells[RunCell.entries];
    for (let at = FIRST_ENTRY; at < end; at += ENTRY_CELLS) {
      const [a, b, c] = [cells[at + 1], cells[at + 2], cells[at + 3]];
      const kind = cells[at] as Logged;
      switch (kind) {
        case Logged.couldMove:
          next.couldMove.push(a);
          if (b) next.asleep.push(a);
          break;
        case Logged.move:
          [move, next] = [next, emptyMove()];
          move.thread = a;
          moves.push(move);
          break;
        case Logged.question:
          move.choices.push(a);
          move.answers.push(b);
          break;
        case Logged.effect:
          move.footprint.push({ touch: a as Touch, first: b, last: c });
          break;
        case Logged.request:
          move.synchronisations.push({ kind: 'request', thread: a, mutex: b });
          break;
        case Logged.signal:
        case Logged.arrive:
        case Logged.pass:
          move.synchronisations.push({ kind: MEETINGS[kind], thread: a, point: `${b} ${c}` });
      }
    }
    return moves;
  }
}

const MEETINGS = {
  [Logged.signal]: 'signal',
  [Logged.arrive]: 'arrive',
  [Logged.pass]: 'pass',
} as const;

function emptyMove(): LoggedMove {
  const lists = { answers: [], choices: [], couldMove: [], asleep: [] };
  return { thread: 0, ...lists, footprint: [], synchronisations: [] };
}
