/**
 * The happens-before order of a run's moves, and its races: the pairs of conflicting moves with
 * nothing else between them, which another run could make in the other order.
 */

import { Touch, type Effect } from '../threads/moves/footprint.js';
import type { LoggedMove } from '../threads/moves/move-log.js';

/** By thread: how far into the run its moves are known to have happened, as an index plus one. */
export type Clock = number[];

export interface MoveRace {
  earlier: number;
  /** The length of the run, for a thread that was still waiting for a lock at the end. */
  later: number;
  thread: number;
  clock: Clock;
}

/** The moves that last touched one word. The lists go by thread. */
interface Word {
  write?: number;
  take?: number;
  reads: number[];
  adds: number[];
}

function join(into: Clock, other: Clock | undefined): Clock {
  other?.forEach((time = 0, thread) => (into[thread] = Math.max(into[thread] ?? 0, time)));
  return into;
}

export class Causality {
  /** By move. */
  readonly clocks: Clock[] = [];
  readonly races: MoveRace[] = [];
  /** By thread: the indexes of its moves. */
  readonly movesOf: number[][] = [];
  private readonly threadClocks: Clock[] = [];
  private readonly words = new Map<number, Word>();
  private readonly points = new Map<string, Clock>();
  /** By thread: the mutex that it has asked for, and not yet got. */
  private readonly requests = new Map<number, number>();

  constructor(private readonly moves: readonly LoggedMove[]) {
    moves.forEach((move, index) => this.add(move, index));
    for (const [thread, mutex] of this.requests) {
      this.raceWith(this.words.get(mutex)?.take, moves.length, thread, this.clockOf(thread));
    }
  }

  precedes(move: number, clock: Clock): boolean {
    return (clock[this.moves[move].thread] ?? 0) > move;
  }

  /**
   * The threads that could move first, just before `earlier`, in a run that puts off that move and
   * all that depends on it until `later` has been made.
   */
  initials({ earlier, later, thread, clock }: MoveRace): number[] {
    const firsts: { thread: number; index: number; clock: Clock }[] = [];
    this.movesOf.forEach((indexes, id) => {
      const index = firstAbove(indexes, earlier);
      if (index < later && !this.precedes(earlier, this.clocks[index])) {
        firsts.push({ thread: id, index, clock: this.clocks[index] });
      }
    });
    const others = [...firsts];
    if (!firsts.some((it) => it.thread === thread)) firsts.push({ thread, index: later, clock });
    return firsts
      .filter((it) => !others.some((other) => other !== it && this.precedes(other.index, it.clock)))
      .map((it) => it.thread);
  }

  private clockOf(thread: number): Clock {
    return (this.threadClocks[thread] ??= []);
  }

  private add({ thread, footprint, synchronisations }: LoggedMove, index: number): void {
    const clock = [...this.clockOf(thread)];
    const conflicting = new Set<number>();
    this.requests.delete(thread);
    for (const effect of footprint) {
      if (effect.touch === Touch.await) {
        // It cannot come before the release that it waited for, but it can before the last taking.
        const { take, write } = this.wordAt(effect.first);
        if (take !== index) this.raceWith(take, index, thread, clock);
        if (write !== undefined) join(clock, this.clocks[write]);
      }
      this.touch(effect, index, conflicting);
    }
    conflicting.delete(index);
    for (const earlier of [...conflicting].sort((a, b) => b - a)) {
      this.raceWith(earlier, index, thread, clock);
      join(clock, this.clocks[earlier]);
    }
    clock[thread] = index + 1;
    this.clocks.push(clock);
    (this.movesOf[thread] ??= []).push(index);
    this.threadClocks[thread] = [...clock];

    for (const meeting of synchronisations) {
      const own = this.clockOf(meeting.thread);
      if (meeting.kind === 'request') this.requests.set(meeting.thread, meeting.mutex);
      else if (meeting.kind === 'pass') join(own, this.points.get(meeting.point));
      else if (meeting.kind === 'signal') this.points.set(meeting.point, [...own]);
      else this.points.set(meeting.point, join([...own], this.points.get(meeting.point)));
    }
  }

  /** The race keeps `clock`, which goes on to take in all that its move depends on. */
  private raceWith(earlier: number | undefined, later: number, thread: number, clock: Clock): void {
    if (earlier === undefined || this.precedes(earlier, clock)) return;
    this.races.push({ earlier, later, thread, clock });
  }

  private touch({ touch, first, last }: Effect, index: number, conflicting: Set<number>): void {
    const conflict = (move: number) => conflicting.add(move);
    if (touch === Touch.end) return this.movesOf.forEach((all) => conflict(all[all.length - 1]));
    const { thread } = this.moves[index];
    for (let address = first; address <= last; address++) {
      const word = this.wordAt(address);
      if (word.write !== undefined) conflict(word.write);
      if (touch !== Touch.read) word.reads.forEach(conflict);
      if (touch !== Touch.add) word.adds.forEach(conflict);
      if (touch === Touch.read) word.reads[thread] = index;
      else if (touch === Touch.add) word.adds[thread] = index;
      else [word.write, word.reads, word.adds] = [index, [], []];
      if (touch === Touch.take || touch === Touch.await) word.take = index;
    }
  }

  private wordAt(address: number): Word {
    let word = this.words.get(address);
    if (word === undefined) this.words.set(address, (word = { reads: [], adds: [] }));
    return word;
  }
}

/** Of a sorted list; Infinity if there is none. */
function firstAbove(list: readonly number[], bound: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle] > bound) high = middle;
    else low = middle + 1;
  }
  return list[low] ?? Infinity;
}
