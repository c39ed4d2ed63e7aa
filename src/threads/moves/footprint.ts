/** What a move touches. Two moves whose footprints do not conflict lead to one state in either order. */

export const Touch = {
  read: 0,
  write: 1,
  /** A change that commutes with others of its kind, as handing in a partial result does. */
  add: 2,
  /** Takes a free lock. */
  take: 3,
  /** The same, by a thread that would have waited for it. */
  await: 4,
  /** Ends the run, and so conflicts with everything. */
  end: 5,
} as const;

export type Touch = (typeof Touch)[keyof typeof Touch];

/** Some words of the memory, control words too, or a Resource. */
export interface Effect {
  touch: Touch;
  first: number;
  last: number;
}

/** What threads share that is not one place in memory. */
export const Resource = {
  units: -1,
  generator: -2,
  tasks: -3,
  /** The writes that have been flushed, under relaxed memory. */
  flushed: -4,
  /** The threads that nested teams may take. */
  pool: -5,
} as const;

export function conflicts(a: Effect, b: Effect): boolean {
  if (a.touch === Touch.end || b.touch === Touch.end) return true;
  if (a.first > b.last || b.first > a.last) return false;
  return a.touch !== b.touch || (a.touch !== Touch.read && a.touch !== Touch.add);
}
