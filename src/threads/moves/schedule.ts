/**
 * A schedule says which thread makes each move of a run. A move is one operation that another thread
 * could notice, with all that follows from it up to the next.
 *
 * As text, `0x3.1.1s1.end` is three moves of thread 0 and two of thread 1, the second of which answers
 * 1 to its first question. The answer 0 is the usual one: a read sees the newest write, and a task is
 * deferred. Without `end`, the run goes on from there with few switches.
 */

import { UsageError } from '../../diagnostics/exit-codes.js';

export interface Move {
  thread: number;
  /** To its questions, in order. Those left out are 0. */
  answers: readonly number[];
}

export interface Schedule {
  /** Each is a move that is made `times` times in a row. */
  stretches: (Move & { times: number })[];
  /** Whether the run must end there. */
  ends: boolean;
}

const END = 'end';
const STRETCH = /^(\d{1,4})((?:s\d{1,6})*)(?:x([1-9]\d{0,8}))?$/;

export function scheduleOf(moves: Iterable<Move>, ends: boolean): Schedule {
  const stretches: Schedule['stretches'] = [];
  for (const { thread, answers: all } of moves) {
    const answers = all.slice(0, all.findLastIndex((answer) => answer !== 0) + 1);
    const last = stretches.at(-1);
    if (last?.thread === thread && last.answers.length + answers.length === 0) last.times++;
    else stretches.push({ thread, answers, times: 1 });
  }
  return { stretches, ends };
}

export function scheduleText({ stretches, ends }: Schedule): string {
  const words = stretches.map(
    ({ thread, answers, times }) => [thread, ...answers].join('s') + (times > 1 ? `x${times}` : ''),
  );
  return [...words, ...(ends ? [END] : [])].join('.');
}

export function parseSchedule(text: unknown): Schedule {
  if (typeof text !== 'string') throw new UsageError('a schedule must be one text');
  const words = text === '' ? [] : text.split('.');
  const ends = words.at(-1) === END;
  const stretches = words.slice(0, ends ? -1 : undefined).map((word) => {
    const [, thread, answers, times = '1'] = STRETCH.exec(word) ?? [];
    if (thread === undefined) {
      throw new UsageError('that is no schedule: explore --all prints them, as in 0x3.1x2.0.end');
    }
    return { thread: +thread, answers: answers.split('s').slice(1).map(Number), times: +times };
  });
  return { stretches, ends };
}

/** Keeps the first moves of a schedule, lets `thread` make the next, and leaves the rest open. */
export function branchSchedule(
  text: string,
  kept: number,
  thread: number,
  answers: readonly number[] = [],
): string {
  const moves: Move[] = [];
  for (const stretch of parseSchedule(text).stretches) {
    for (let i = 0; i < stretch.times && moves.length < kept; i++) moves.push(stretch);
  }
  return scheduleText(scheduleOf([...moves, { thread, answers }], false));
}
