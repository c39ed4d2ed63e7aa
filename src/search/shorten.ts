/** Puts the moves of a run in an order with few switches, keeping the order of all that depend on each other. */

import type { Move } from '../threads/moves/schedule.js';
import type { SearchedRun } from './search.js';

function switchesOf(moves: readonly Move[]): number {
  return moves.filter(({ thread }, index) => index > 0 && thread !== moves[index - 1].thread)
    .length;
}

/** Fewer switches count for most, then fewer unusual answers, then fewer moves. */
export function isShorter(a: readonly Move[], b: readonly Move[]): boolean {
  const unusual = (moves: readonly Move[]) => moves.filter((it) => it.answers.some(Boolean)).length;
  return (switchesOf(a) - switchesOf(b) || unusual(a) - unusual(b) || a.length - b.length) < 0;
}

/** Only a replay can tell whether this order still fits, since a spin's waking is not recorded. */
export function shortened({ moves, causality: { clocks, movesOf } }: SearchedRun): Move[] {
  const made = Array.from(movesOf, () => 0);
  const isMade = (time: number, thread: number) =>
    (movesOf[thread][made[thread]] ?? Infinity) >= time;
  /** The moves that a thread can make in a row from here. */
  const turnOf = (thread: number) => {
    const own = movesOf[thread] ?? [];
    const isReady = (index: number) =>
      clocks[index].every(
        (time = 0, other) => other === thread || time === 0 || isMade(time, other),
      );
    let end = made[thread];
    while (end < own.length && isReady(own[end])) end++;
    return { thread, indexes: own.slice(made[thread], end), finishes: end === own.length };
  };
  const order: Move[] = [];
  while (order.length < moves.length) {
    // A thread that can finish needs no further turn.
    const [{ thread, indexes }] = made
      .map((_, thread) => turnOf(thread))
      .filter(({ indexes }) => indexes.length > 0)
      .sort(
        (a, b) =>
          +b.finishes - +a.finishes || (a.finishes ? 0 : b.indexes.length - a.indexes.length),
      );
    for (const index of indexes) order.push({ thread, answers: moves[index].answers });
    made[thread] += indexes.length;
  }
  return isShorter(order, moves) ? order : moves;
}
