/** A finished trace, as plain data that the page and the Trace Event Format are both made from. */

/** Where a thread's time goes. Up to `paused` it could run; after that it waits. */
export const USES = {
  serial: 'serial code',
  work: 'parallel work',
  exclusive: 'in ORDERED, CRITICAL or a lock',
  paused: 'paused while another thread runs',
  gate: 'waiting at the ORDERED gate',
  sink: 'waiting at a SINK',
  barrier: 'waiting at a barrier',
  lock: 'waiting for CRITICAL or a lock',
  spin: 'spinning on a flag',
  io: 'waiting for input or output',
  startup: 'being woken',
  gap: 'not recorded',
} as const;

export type Use = keyof typeof USES;

export const ALL_USES = Object.keys(USES) as Use[];

/** Each kind of span, with what the time inside it is used for, unless a span within it says. */
export const KINDS = {
  serial: 'serial',
  region: 'work',
  workshare: 'work',
  chunk: 'work',
  iteration: 'work',
  master: 'work',
  task: 'work',
  ordered: 'exclusive',
  critical: 'exclusive',
  lock: 'exclusive',
  paused: 'paused',
  'ordered-wait': 'gate',
  'sink-wait': 'sink',
  'barrier-wait': 'barrier',
  'task-wait': 'barrier',
  'lock-wait': 'lock',
  spin: 'spin',
  'io-wait': 'io',
  startup: 'startup',
  gap: 'gap',
  flush: 'work',
  stale: 'work',
} as const satisfies Record<string, Use>;

export type Kind = keyof typeof KINDS;

/** Whether it is a moment, and not a span. */
export function isMoment(kind: Kind): boolean {
  return kind === 'flush' || kind === 'stale';
}

/** `file` is an index into `Trace.files`; lines count from 1. */
export interface Line {
  file: number;
  line: number;
}

/** What many spans have in common. */
export interface Activity {
  kind: Kind;
  title: string;
  place?: Line;
  /** What goes before the number of an iteration: "I=", "section ". */
  counter?: string;
  /** For a span that belongs to a work-sharing construct, the place of its directive. */
  construct?: Line;
  /** Why one thread runs it: a team of one, a false IF clause, or a SINGLE or MASTER block. */
  alone?: 'one' | 'if-false' | 'block';
  /** For a stale read, the write that it missed. */
  missed?: Line;
}

/** One thread's spans, in columns, in the order of their starts. Times are whole nanoseconds. */
export interface Lane {
  name: string;
  activity: number[];
  start: number[];
  end: number[];
  /** The first and last iteration, where the activity has a counter. */
  first: number[];
  last: number[];
  /** The innermost span that the thread was in when the run ended, if it was in any. */
  endedIn?: number;
}

interface Moment {
  lane: number;
  time: number;
}

/** What many arrows have in common. */
export interface Link {
  kind: 'ordered' | 'flush' | 'doacross' | 'depend';
  title: string;
  from: Line;
  to: Line;
}

/** Columns, in the order of `fromTime`. */
export interface Arrows {
  link: number[];
  fromLane: number[];
  fromTime: number[];
  toLane: number[];
  toTime: number[];
}

export interface OutputLine extends Moment {
  text: string;
  stream: 'stdout' | 'stderr';
  place: Line;
}

export interface Ending {
  exitCode: number;
  /** What ended the run, if the program did not. `text` is as the terminal shows it. */
  diagnostic?: { code: string; message: string; text: string; place?: Line };
}

/** All executions of one construct. */
export interface ConstructSummary {
  activity: number;
  /** From the start of its first execution to the end of its last. */
  start: number;
  end: number;
  executions: number;
  /** How long any thread was in it, and the time of all of them together. */
  elapsed: number;
  times: Times;
  threads: number;
}

export type Times = Partial<Record<Use, number>>;

export interface Summary {
  insight: string;
  /** By lane. */
  lanes: Times[];
  constructs: ConstructSummary[];
}

export interface Timeline {
  title: string;
  duration: number;
  /** Whether the threads ran one at a time, on a virtual clock. */
  tookTurns: boolean;
  files: { name: string; lines: string[] }[];
  activities: Activity[];
  lanes: Lane[];
  links: Link[];
  arrows: Arrows;
  output: OutputLine[];
  ending: Ending;
  /** Sentences that say what the trace lacks. */
  dropped: string[];
}

export interface Trace extends Timeline {
  /** Sentences that say how to read its times. */
  notes: string[];
  summary: Summary;
}

export function sameLine(a: Line | undefined, b: Line | undefined): boolean {
  return a !== undefined && a.file === b?.file && a.line === b.line;
}

/** It names the file if there are several. */
export function lineName({ files }: Timeline, place: Line | undefined): string {
  const file = files.length > 1 && place && files[place.file];
  return `line ${place?.line}${file ? ` of ${file.name}` : ''}`;
}

/** The iterations of a span in the user's terms: "I=25", "I=1..25". Empty if it has none. */
export function iterationsOf({ counter }: Activity, lane: Lane, span: number): string {
  if (counter === undefined) return '';
  const [first, last] = [lane.first[span], lane.last[span]];
  return first === last ? `${counter}${first}` : `${counter}${first}..${last}`;
}

export function labelOf(activity: Activity, lane: Lane, span: number): string {
  return `${activity.title} ${iterationsOf(activity, lane, span)}`.trim();
}

export function sumOf(times: Times, uses = ALL_USES): number {
  return uses.reduce((sum, use) => sum + (times[use] ?? 0), 0);
}

export function runningTime(times: Times): number {
  return sumOf(times, ['serial', 'work', 'exclusive', 'paused']);
}

/** The unit in which a time reads best, as its name and its size in nanoseconds. */
export function unitFor(nanoseconds: number): [string, number] {
  if (nanoseconds >= 1e9) return ['s', 1e9];
  if (nanoseconds >= 1e6) return ['ms', 1e6];
  return nanoseconds >= 1e3 ? ['µs', 1e3] : ['ns', 1];
}

export function formatTime(nanoseconds: number): string {
  const [name, size] = unitFor(nanoseconds);
  return `${Number((nanoseconds / size).toPrecision(3))} ${name}`;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}
