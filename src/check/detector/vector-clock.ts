/** Vector clocks: for each thread, the latest of its times that happens before an event. */

/** Indexed by thread id, and never changed, so that it can be shared and kept. */
export type VectorClock = readonly number[];

export const ZERO_CLOCK: VectorClock = [];

export function timeOf(clock: VectorClock, thread: number): number {
  return thread < clock.length ? clock[thread] : 0;
}

export function withTime(clock: VectorClock, thread: number, time: number): VectorClock {
  const result = clock.slice();
  while (result.length < thread) result.push(0);
  result[thread] = time;
  return result;
}

function dominates(a: VectorClock, b: VectorClock): boolean {
  for (let thread = 0; thread < b.length; thread++) if (b[thread] > timeOf(a, thread)) return false;
  return true;
}

/** Yields `a` itself if `b` adds nothing to it. */
export function join(a: VectorClock, b: VectorClock): VectorClock {
  if (dominates(a, b)) return a;
  if (dominates(b, a)) return b;
  const [longer, shorter] = a.length < b.length ? [b, a] : [a, b];
  const result = longer.slice();
  for (let i = 0; i < shorter.length; i++) if (shorter[i] > result[i]) result[i] = shorter[i];
  return result;
}

/** So many entries of a History are always kept. */
const KEPT = 2048;

/** One thread's clock at each of a rising series of times. The distant past is forgotten. */
export class ClockHistory {
  private readonly times: number[] = [];
  private readonly clocks: VectorClock[] = [];
  private forgottenUntil = 0;

  get latest(): VectorClock {
    return this.clocks.at(-1) ?? ZERO_CLOCK;
  }

  add(time: number, clock: VectorClock): void {
    const { times, clocks } = this;
    if (times.length === 2 * KEPT) {
      this.forgottenUntil = times[KEPT - 1];
      times.splice(0, KEPT);
      clocks.splice(0, KEPT);
    }
    times.push(time);
    clocks.push(clock);
  }

  /** The first time that is not before `time`. Of the forgotten past, it assumes the best. */
  firstFrom(time: number): number {
    if (time <= this.forgottenUntil) return time;
    return this.times[this.countBefore(time)] ?? Infinity;
  }

  clockAt(time: number): VectorClock {
    const count = this.countBefore(time + 1);
    return count > 0 || this.forgottenUntil > 0 ? this.clocks[Math.max(count - 1, 0)] : ZERO_CLOCK;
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
