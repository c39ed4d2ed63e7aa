/** What the page shows at the moment: which stretch of time, where each row is, what is selected. */

import type { Activity, Kind, Line, Trace } from '../model.js';
import { firstAbove, flatten, type Segments } from '../segments.js';

export const AXIS_HEIGHT = 26;
export const GUTTER = 92;
const RIGHT_MARGIN = 14;
const SHORTEST_VIEW = 20;

/** The heights in a lane, from the roomiest down. The thinnest bands have no labels. */
const SIZES = [
  { band: 30, work: 110, gap: 26 },
  { band: 26, work: 84, gap: 22 },
  { band: 22, work: 64, gap: 18 },
  { band: 19, work: 48, gap: 16 },
  { band: 17, work: 36, gap: 14 },
  { band: 15, work: 32, gap: 13 },
  { band: 13, work: 22, gap: 12 },
  { band: 11, work: 18, gap: 12 },
  { band: 4, work: 18, gap: 10 },
];

/** Those before it are for screens with room to spare. */
const USUAL_SIZE = 4;

type RowName = 'constructs' | 'chunks' | 'locks' | 'work';

export interface Row {
  name: RowName;
  /** From the top of its lane. */
  top: number;
  height: number;
  /** By lane. */
  segments: Segments[];
}

export type Target =
  /** One box of a row: a span, or the part of it between two spans within it. */
  | { kind: 'block'; lane: number; row: Row; segment: number }
  | { kind: 'moment'; lane: number; span: number }
  | { kind: 'arrow'; arrow: number }
  | { kind: 'output'; index: number };

export interface Marks {
  index: number[];
  time: number[];
}

export type Selection = Target | { kind: 'line'; place: Line };

/** From the top of a lane down. */
const ROW_KINDS: Record<RowName, (kind: Kind) => boolean> = {
  constructs: (kind) => kind === 'region' || kind === 'workshare',
  chunks: (kind) => kind === 'chunk',
  locks: (kind) => kind === 'lock',
  work: (kind) => kind !== 'workshare',
};

export class Scene {
  from = 0;
  to: number;
  width = 0;
  height = 0;
  scroll = 0;
  selection: Selection | undefined = undefined;
  readonly rows: Row[] = [];
  readonly work: Row;
  laneHeight = 0;
  /** By lane: its FLUSHes, its stale reads and its lines of output, as indexes with their times. */
  readonly flushes: Marks[];
  readonly staleReads: Marks[];
  readonly writes: Marks[];

  constructor(readonly trace: Trace) {
    const { lanes, activities, output } = trace;
    this.to = trace.duration;
    for (const name of Object.keys(ROW_KINDS) as RowName[]) {
      const segments = lanes.map((lane) => flatten(lane, activities, ROW_KINDS[name]));
      if (name !== 'work' && segments.every(({ span }) => span.length === 0)) continue;
      this.rows.push({ name, top: 0, height: 0, segments });
    }
    this.work = this.rows[this.rows.length - 1];

    const marksOf = (kind: Kind) =>
      lanes.map(({ activity, start }) => {
        const index = [...activity.keys()].filter((i) => activities[activity[i]].kind === kind);
        return { index, time: index.map((i) => start[i]) };
      });
    [this.flushes, this.staleReads] = [marksOf('flush'), marksOf('stale')];
    this.writes = lanes.map(() => ({ index: [], time: [] }));
    output.forEach(({ lane, time }, index) => {
      this.writes[lane].index.push(index);
      this.writes[lane].time.push(time);
    });
  }

  /** Gives the lanes the roomiest size at which they all fit in `height`, or else the smallest. */
  fit(height: number, sizes: 'any' | 'usual' = 'any'): void {
    for (const { band, work, gap } of SIZES.slice(sizes === 'any' ? 0 : USUAL_SIZE)) {
      let top = gap / 2;
      for (const row of this.rows) {
        [row.top, row.height] = [top, (row === this.work ? work : band) - 1];
        top += row.height + 1;
      }
      this.laneHeight = top + gap / 2;
      if (this.fullHeight <= height) return;
    }
  }

  get fullHeight(): number {
    return AXIS_HEIGHT + this.trace.lanes.length * this.laneHeight + 4;
  }

  get right(): number {
    return Math.max(GUTTER + 1, this.width - RIGHT_MARGIN);
  }

  /** Pixels for each nanosecond. */
  get scale(): number {
    return (this.right - GUTTER) / (this.to - this.from);
  }

  xOf(time: number): number {
    return GUTTER + (time - this.from) * this.scale;
  }

  timeAt(x: number): number {
    return this.from + (x - GUTTER) / this.scale;
  }

  laneTop(lane: number): number {
    return AXIS_HEIGHT + lane * this.laneHeight - this.scroll;
  }

  /** The lanes that are in sight. */
  get lanes(): number[] {
    return [...this.trace.lanes.keys()].filter(
      (lane) => this.laneTop(lane + 1) > AXIS_HEIGHT && this.laneTop(lane) < this.height,
    );
  }

  activityOf(lane: number, span: number): Activity {
    return this.trace.activities[this.trace.lanes[lane].activity[span]];
  }

  /** The tail and the head of an arrow, as x and y of each. They touch the rows of work. */
  arrowEnds(arrow: number): [number, number, number, number] {
    const { fromLane, fromTime, toLane, toTime } = this.trace.arrows;
    const { top, height } = this.work;
    const down = toLane[arrow] > fromLane[arrow];
    const y = (lane: number, share: number) => this.laneTop(lane) + top + share * height;
    return [
      this.xOf(fromTime[arrow]),
      y(fromLane[arrow], down ? 0.75 : 0.25),
      this.xOf(toTime[arrow]),
      y(toLane[arrow], down ? 0.25 : 0.75),
    ];
  }

  arrowsInView(): number[] {
    const { fromTime, toTime } = this.trace.arrows;
    const found: number[] = [];
    const end = firstAbove(fromTime, this.to);
    for (let i = 0; i < end; i++) if (toTime[i] >= this.from) found.push(i);
    return found;
  }

  show(from: number, to: number): void {
    const { duration } = this.trace;
    const length = Math.min(duration, Math.max(SHORTEST_VIEW, to - from));
    this.from = Math.max(0, Math.min(duration - length, (from + to - length) / 2));
    this.to = this.from + length;
  }

  /** Shows a stretch with a little room on each side. */
  frame(from: number, to: number): void {
    const margin = 0.02 * (to - from);
    this.show(from - margin, to + margin);
  }

  /** From the first region to the last; and to the end, if something went wrong there. */
  frameParallelPart(): void {
    const { duration, ending } = this.trace;
    const [first] = this.rows;
    const { start, end } = first.segments[0];
    if (first.name !== 'constructs' || start.length === 0) return this.show(0, duration);
    this.frame(start[0], ending.diagnostic ? duration : end[end.length - 1]);
  }

  zoom(factor: number, about = (this.from + this.to) / 2): void {
    const shrink = Math.max(1 / factor, SHORTEST_VIEW / (this.to - this.from));
    this.show(about - (about - this.from) * shrink, about + (this.to - about) * shrink);
  }

  pan(nanoseconds: number): void {
    this.show(this.from + nanoseconds, this.to + nanoseconds);
  }

  /** Moves the view only if the moment is out of it. */
  reveal(time: number): void {
    if (time < this.from || time > this.to) this.pan(time - (this.from + this.to) / 2);
  }
}
