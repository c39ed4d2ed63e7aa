/** Vector clocks: for each thread, the latest of its times that something is known to follow. */

/** Indexed by thread id, and never changed, so that it can be shared and kept. */
export type Clock = readonly number[];

export const NOTHING: Clock = [];

export function timeOf(clock: Clock, thread: number): number {
  return thread < clock.length ? clock[thread] : 0;
}

export function withTime(clock: Clock, thread: number, time: number): Clock {
  const result = clock.slice();
  while (result.length < thread) result.push(0);
  result[thread] = time;
  return result;
}

function includes(a: Clock, b: Clock): boolean {
  for (let thread = 0; thread < b.length; thread++) if (b[thread] > timeOf(a, thread)) return false;
  return true;
}

/** Yields `a` itself if `b` adds nothing to it. */
export function join(a: Clock, b: Clock): Clock {
  if (includes(a, b)) return a;
  if (includes(b, a)) return b;
  const [longer, shorter] = a.length < b.length ? [b, a] : [a, b];
  return longer.map((time, thread) => Math.max(time, timeOf(shorter, thread)));
}

/** So many entries of a History are always kept. */
const MEMORY = 2048;

/** What one thread knew at each of a rising series of times. The distant past is forgotten. */
export class History {
  private readonly times: number[] = [];
  private readonly clocks: Clock[] = [];
  private forgottenUntil = 0;

  get latest(): Clock {
    return this.clocks.at(-1) ?? NOTHING;
  }

  add(time: number, clock: Clock): void {
    const { times, clocks } = this;
    if (times.length === 2 * MEMORY) {
      this.forgottenUntil = times[MEMORY - 1];
      times.splice(0, MEMORY);
      clocks.splice(0, MEMORY);
    }
    times.push(time);
    clocks.push(clock);
  }

  /** The first time that is not before `time`. Of the forgotten past, it assumes the best. */
  firstFrom(time: number): number {
    if (time <= this.forgottenUntil) return time;
    return this.times[this.countBefore(time)] ?? Infinity;
  }

  clockAt(time: number): Clock {
    const count = this.countBefore(time + 1);
    return count > 0 || this.forgottenUntil > 0 ? this.clocks[Math.max(count - 1, 0)] : NOTHING;
  }

  private countBefore(time: number): number {
    const { times } = this;
    let low = 0;
    for (let high = times.length; low < high;) {
      const middle = (low + high) >> 1;
      if (times[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
