/** Flattens a lane's nested spans into one row, in which the span that began last is on top. */

import { isMoment, type Activity, type Kind, type Lane } from './model.js';

/** Columns of stretches that do not overlap, in order. `span` is the one on top in each. */
export interface Segments {
  start: number[];
  end: number[];
  span: number[];
}

export function flatten(
  lane: Lane,
  activities: readonly Activity[],
  shows: (kind: Kind) => boolean,
): Segments {
  const segments: Segments = { start: [], end: [], span: [] };
  const shown = activities.map(({ kind }) => !isMoment(kind) && shows(kind));
  const open: number[] = [];
  let time = 0;
  const advance = (until: number) => {
    while (open.length > 0 && time < until) {
      const span = open[open.length - 1];
      const end = Math.min(lane.end[span], until);
      if (end > time) {
        segments.start.push(time);
        segments.end.push(end);
        segments.span.push(span);
        time = end;
      }
      if (lane.end[span] <= until) open.pop();
    }
    time = until;
  };
  lane.activity.forEach((activity, span) => {
    if (!shown[activity]) return;
    advance(lane.start[span]);
    open.push(span);
  });
  advance(Infinity);
  return segments;
}

/** The index of the first of the sorted values that is above `value`. */
export function firstAbove(values: readonly number[], value: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
