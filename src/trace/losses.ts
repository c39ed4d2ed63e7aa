/**
 * Finds what each moment in which a thread did not work was lost to.
 *
 * A wait at a barrier is only a symptom. If the thread that is late was held up on its way, as by a
 * queue for CRITICAL, the wait goes to that cause, for as long as the hold-up explains it. What is
 * left is uneven work. A thread outside every team is idle because of what the initial thread does.
 */

import { KINDS, type Activity, type Lane, type Timeline, type Use } from './model.js';
import { flatten } from './segments.js';

/** The waits that are causes in themselves. */
const HOLD_UPS: readonly Use[] = ['gate', 'sink', 'lock', 'spin', 'io', 'startup'];

const OUTSIDE = -1;
/** Stands for every activity that is plain work, so that a million iterations are one stretch. */
const WORKING = -2;

export interface Losses {
  /** By activity: the time of all threads that was lost to it. */
  lost: number[];
  /** The time that the threads had in all. */
  available: number;
}

/** One row of a lane, read from its start to its end. */
class Cursor {
  private readonly ends: number[] = [];
  private readonly states: number[] = [];
  private index = 0;

  constructor(lane: Lane, activities: Activity[], row: 'regions' | 'work') {
    const { start, end, span } = flatten(lane, activities, (kind) =>
      row === 'work' ? kind !== 'paused' : kind === 'region' || kind === 'serial',
    );
    span.forEach((number, i) => {
      const activity = activities[lane.activity[number]];
      const use = KINDS[activity.kind];
      const plain = row === 'work' && (use === 'work' || use === 'exclusive') && !activity.alone;
      if (start[i] > (end[i - 1] ?? 0)) this.add(OUTSIDE, start[i]);
      this.add(plain ? WORKING : lane.activity[number], end[i]);
    });
    this.add(OUTSIDE, Infinity);
  }

  get state(): number {
    return this.states[this.index];
  }

  get end(): number {
    return this.ends[this.index];
  }

  moveTo(time: number): void {
    while (this.end <= time) this.index++;
  }

  private add(state: number, end: number): void {
    if (this.states.at(-1) !== state) this.states.push(state);
    this.ends[this.states.length - 1] = end;
  }
}

interface Runner {
  cursor: Cursor;
  /** A member of a nested team is no loss while that team does not exist. */
  isNested: boolean;
  /** How long it has been held up since the last barrier, and by what for longest at a time. */
  delay: number;
  longest: number;
  cause: number;
}

export function lossesOf({ activities, lanes, duration }: Timeline): Losses {
  const lost = activities.map(() => 0);
  const useOf = ({ cursor }: Runner): Use | undefined =>
    cursor.state >= 0 ? KINDS[activities[cursor.state].kind] : undefined;
  const isHeldUp = (runner: Runner) => HOLD_UPS.some((use) => use === useOf(runner));
  const initial = new Cursor(lanes[0], activities, 'regions');
  const runners = lanes.map((lane): Runner => {
    const cursor = new Cursor(lane, activities, 'work');
    return { cursor, isNested: lane.name.includes('.'), delay: 0, longest: 0, cause: 0 };
  });

  function blameBarrier(waiting: Runner[], late: Runner[], length: number): void {
    const last = late.reduce<Runner | undefined>(
      (worst, runner) => (worst && worst.delay >= runner.delay ? worst : runner),
      undefined,
    );
    const held = late.find(isHeldUp) ?? late.find(({ cursor }) => activities[cursor.state]?.alone);
    if (held) return void (lost[held.cursor.state] += waiting.length * length);
    const explained = Math.max(0, Math.min(length, last?.delay ?? 0));
    if (last) lost[last.cause] += waiting.length * explained;
    for (const runner of late) runner.delay -= explained;
    for (const { cursor } of waiting) lost[cursor.state] += length - explained;
  }

  let available = 0;
  let wasWaiting = false;
  for (let time = 0, next; time < duration; time = next) {
    next = duration;
    for (const cursor of [initial, ...runners.map((runner) => runner.cursor)]) {
      cursor.moveTo(time);
      next = Math.min(next, cursor.end);
    }
    if (runners.some((runner) => useOf(runner) === 'gap')) continue;
    const length = next - time;
    const present = runners.filter(({ cursor }) => cursor.state !== OUTSIDE);
    const idle = runners.filter((it) => it.cursor.state === OUTSIDE && !it.isNested).length;
    available += (present.length + idle) * length;
    if (initial.state >= 0) lost[initial.state] += idle * length;

    const waiting = present.filter((runner) => useOf(runner) === 'barrier');
    // A delay that the first to arrive had too has made nobody late.
    const common = waiting.length > 0 && !wasWaiting ? waiting[0].delay : 0;
    for (const runner of runners) {
      runner.delay -= common;
      if (wasWaiting && waiting.length === 0) runner.delay = runner.longest = 0;
      if (!isHeldUp(runner)) continue;
      const { state, end } = runner.cursor;
      lost[state] += length;
      runner.delay += length;
      if (end - time > runner.longest) [runner.longest, runner.cause] = [end - time, state];
    }
    wasWaiting = waiting.length > 0;
    const late = wasWaiting ? present.filter((runner) => useOf(runner) !== 'barrier') : [];
    if (wasWaiting) blameBarrier(waiting, late, length);
  }
  return { lost, available };
}
