/** Finds what is under the pointer, and says what it is. */

import { formatTime, labelOf, type Line, type Trace } from '../model.js';
import { firstAbove } from '../segments.js';
import { AXIS_HEIGHT, GUTTER, type Scene, type Target } from './scene.js';

/** In pixels. */
const REACH = 4;

interface Description {
  heading: string;
  details: string[];
  /** The lines of the source that it comes from, the most particular first. */
  places: Line[];
  from: number;
  to: number;
}

function distanceTo([x1, y1, x2, y2]: number[], x: number, y: number): number {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const along = Math.max(0, Math.min(1, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy)));
  return Math.hypot(x - x1 - along * dx, y - y1 - along * dy);
}

function markAt(scene: Scene, marks: Scene['writes'][number], x: number): number | undefined {
  const away = (i: number) => Math.abs(scene.xOf(marks.time[i] ?? Infinity) - x);
  const next = firstAbove(marks.time, scene.timeAt(x));
  const nearest = away(next - 1) < away(next) ? next - 1 : next;
  return away(nearest) <= REACH ? marks.index[nearest] : undefined;
}

export function targetAt(scene: Scene, arrows: number[], x: number, y: number): Target | undefined {
  const lane = scene.lanes.find((lane) => y < scene.laneTop(lane + 1));
  if (lane === undefined || y < AXIS_HEIGHT || x < GUTTER - REACH) return undefined;
  const down = y - scene.laneTop(lane);
  const { top, height } = scene.work;

  const index = down > top + height - 2 ? markAt(scene, scene.writes[lane], x) : undefined;
  if (index !== undefined) return { kind: 'output', index };
  const flush = Math.abs(down - top - 2) < 6 ? markAt(scene, scene.flushes[lane], x) : undefined;
  if (flush !== undefined) return { kind: 'span', lane, span: flush };
  const arrow = arrows.find((arrow) => distanceTo(scene.arrowEnds(arrow), x, y) < REACH - 1);
  if (arrow !== undefined) return { kind: 'arrow', arrow };

  const row = scene.rows.find((row) => down >= row.top && down <= row.top + row.height + 1);
  if (row === undefined) return undefined;
  const { start, end, span } = row.segments[lane];
  const time = scene.timeAt(x);
  const segment = firstAbove(end, time);
  return start[segment] <= time ? { kind: 'span', lane, span: span[segment] } : undefined;
}

export function describe(trace: Trace, target: Target): Description {
  const { lanes } = trace;
  switch (target.kind) {
    case 'span': {
      const lane = lanes[target.lane];
      const activity = trace.activities[lane.activity[target.span]];
      const [from, to] = [lane.start[target.span], lane.end[target.span]];
      const length = activity.kind === 'flush' ? '' : `, for ${formatTime(to - from)}`;
      const details = [`${lane.name}, at ${formatTime(from)}${length}`];
      if (trace.ending.diagnostic && to === trace.duration) details.push('The run ended in it.');
      const places = [activity.place, activity.construct].filter((place) => place !== undefined);
      return { heading: labelOf(activity, lane, target.span), details, places, from, to };
    }
    case 'arrow': {
      const { link, fromLane, fromTime, toLane, toTime } = trace.arrows;
      const i = target.arrow;
      const { kind, title, from, to } = trace.links[link[i]];
      const [gives, takes] =
        kind === 'ordered' ? ['passed the turn on', 'took it'] : ['published its value', 'read it'];
      const details = [
        `${lanes[fromLane[i]].name} ${gives} at ${formatTime(fromTime[i])}`,
        `${lanes[toLane[i]].name} ${takes} ${formatTime(toTime[i] - fromTime[i])} later`,
      ];
      return { heading: title, details, places: [from, to], from: fromTime[i], to: toTime[i] };
    }
    case 'output': {
      const { text, lane, time, place, stream } = trace.output[target.index];
      const details = [`written to ${stream} by ${lanes[lane].name}, at ${formatTime(time)}`];
      return { heading: text, details, places: [place], from: time, to: time };
    }
  }
}
