/** Finds what is under the pointer, and says what it is. */

import { formatTime, labelOf, lineName, type Line, type Trace } from '../model.js';
import { firstAbove } from '../segments.js';
import { AXIS_HEIGHT, GUTTER, type Marks, type Scene, type Target } from './scene.js';

/** What the threads at the tail and at the head of an arrow did. */
const ARROW_ENDS = {
  ordered: ['passed the turn on', 'took it'],
  flush: ['published its value', 'read it'],
  doacross: ['came to the SOURCE', 'passed the SINK'],
  depend: ['ended the first task', 'began the second'],
} as const;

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

function markAt(scene: Scene, marks: Marks, x: number): number | undefined {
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
  const isMidway = Math.abs(down - top - height / 2) < 9;
  const span = flush ?? (isMidway ? markAt(scene, scene.staleReads[lane], x) : undefined);
  if (span !== undefined) return { kind: 'moment', lane, span };
  const arrow = arrows.find((arrow) => distanceTo(scene.arrowEnds(arrow), x, y) < REACH - 1);
  if (arrow !== undefined) return { kind: 'arrow', arrow };

  const row = scene.rows.find((row) => down >= row.top && down <= row.top + row.height + 1);
  if (row === undefined) return undefined;
  const { start, end } = row.segments[lane];
  const time = scene.timeAt(x);
  const segment = firstAbove(end, time);
  return start[segment] <= time ? { kind: 'block', lane, row, segment } : undefined;
}

/** A part of a span lies in the source between the spans before and after it. */
function describeBlock(trace: Trace, target: Target & { kind: 'block' }): Description {
  const lane = trace.lanes[target.lane];
  const segments = target.row.segments[target.lane];
  const { segment } = target;
  const activityOf = (i: number) => trace.activities[lane.activity[segments.span[i]]];
  const [span, from, to] = [segments.span[segment], segments.start[segment], segments.end[segment]];
  const activity = activityOf(segment);
  const heading = labelOf(activity, lane, span);
  const details = [`${lane.name}, at ${formatTime(from)}, for ${formatTime(to - from)}`];
  const before = from > lane.start[span] ? activityOf(segment - 1).place : undefined;
  const after = to < lane.end[span] ? activityOf(segment + 1).place : undefined;
  if (before ?? after) {
    const bounds = [
      before && `after ${lineName(trace, before)}`,
      after && `before ${lineName(trace, after)}`,
    ];
    const whole = formatTime(lane.end[span] - lane.start[span]);
    details.push(`The part ${bounds.filter(Boolean).join(' and ')}; the whole took ${whole}.`);
  }
  if (trace.ending.diagnostic && to === trace.duration) details.push('The run ended in it.');
  const places = [before ?? activity.place, after ?? (before ? undefined : activity.construct)];
  return { heading, details, places: places.filter((place) => place !== undefined), from, to };
}

/** The block that an arrow key leads to from the selection, or from the left edge of the view. */
export function neighbour(scene: Scene, lanes: number, blocks: number): Target | undefined {
  const { selection, work: row } = scene;
  const block = selection?.kind === 'block' ? selection : undefined;
  const lane = block ? block.lane + lanes : 0;
  const segments = row.segments[lane];
  if (segments === undefined || segments.end.length === 0) return undefined;
  const time = block ? block.row.segments[block.lane].start[block.segment] : scene.from;
  const segment = firstAbove(segments.end, time) + blocks;
  return {
    kind: 'block',
    lane,
    row,
    segment: Math.max(0, Math.min(segments.end.length - 1, segment)),
  };
}

export function describe(trace: Trace, target: Target): Description {
  const { lanes } = trace;
  switch (target.kind) {
    case 'block':
      return describeBlock(trace, target);
    case 'moment': {
      const { name, activity, start } = lanes[target.lane];
      const { title, place, missed } = trace.activities[activity[target.span]];
      const time = start[target.span];
      const details = [`${name}, at ${formatTime(time)}`];
      if (missed) details.push(`It missed the write at ${lineName(trace, missed)}.`);
      const places = [place, missed].filter((line) => line !== undefined);
      return { heading: title, details, places, from: time, to: time };
    }
    case 'arrow': {
      const { link, fromLane, fromTime, toLane, toTime } = trace.arrows;
      const i = target.arrow;
      const { kind, title, from, to } = trace.links[link[i]];
      const [gives, takes] = ARROW_ENDS[kind];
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
