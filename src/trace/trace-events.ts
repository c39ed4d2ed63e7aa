/** Writes a trace in the Trace Event Format, which Perfetto reads. Its times are microseconds. */

import { isMoment, labelOf, type Lane, type Line, type Trace } from './model.js';

const PROCESS = 1;

type TraceEvent = Record<string, unknown>;

function microseconds(nanoseconds: number): number {
  return nanoseconds / 1000;
}

function source({ files }: Trace, place: Line | undefined) {
  return place && { file: files[place.file]?.name, line: place.line };
}

/** Perfetto takes thread 0 for the system's idle task, so the ids begin at 1. */
function on(lane: number, time: number) {
  return { pid: PROCESS, tid: lane + 1, ts: microseconds(time) };
}

function* laneEvents(trace: Trace, lane: Lane, number: number): Generator<TraceEvent> {
  const { diagnostic } = trace.ending;
  yield { ph: 'M', name: 'thread_name', ...on(number, 0), args: { name: lane.name } };
  yield { ph: 'M', name: 'thread_sort_index', ...on(number, 0), args: { sort_index: number } };
  /** The ends of the slices that are open. */
  const open: number[] = [];
  for (let span = 0; span < lane.activity.length; span++) {
    const activity = trace.activities[lane.activity[span]];
    const [start, end] = [lane.start[span], lane.end[span]];
    const name = labelOf(activity, lane, span);
    const cat = activity.kind;
    const unfinished = diagnostic && end === trace.duration ? true : undefined;
    const args = {
      ...source(trace, activity.place),
      unfinished,
      missed: source(trace, activity.missed),
    };
    while (open.length > 0 && open[open.length - 1] <= start) open.pop();
    if (isMoment(cat)) {
      yield { ph: 'i', s: 't', name, cat, ...on(number, start), args };
    } else if (cat === 'lock' || cat === 'gap' || end > open[open.length - 1]) {
      // Slices must nest, which these need not, so they go on tracks of their own.
      const id = `${number}.${span}`;
      const both = { name: `${lane.name}: ${name}`, cat, id };
      yield { ph: 'b', ...both, ...on(number, start), args };
      yield { ph: 'e', ...both, ...on(number, end) };
    } else {
      open.push(end);
      yield { ph: 'X', name, cat, ...on(number, start), dur: microseconds(end - start), args };
    }
  }
}

function* events(trace: Trace): Generator<TraceEvent> {
  const { arrows, ending } = trace;
  yield { ph: 'M', name: 'process_name', ...on(0, 0), args: { name: trace.title } };
  for (const [number, lane] of trace.lanes.entries()) yield* laneEvents(trace, lane, number);
  for (const [i, link] of arrows.link.entries()) {
    const { title: name, kind, from, to } = trace.links[link];
    const flow = { name, cat: `${kind}-arrow`, id: i + 1 };
    const [tail, head] = [source(trace, from), source(trace, to)];
    yield { ph: 's', ...flow, ...on(arrows.fromLane[i], arrows.fromTime[i]), args: tail };
    yield { ph: 'f', bp: 'e', ...flow, ...on(arrows.toLane[i], arrows.toTime[i]), args: head };
  }
  for (const { lane, time, stream, text, place } of trace.output) {
    const args = { text, ...source(trace, place) };
    yield { ph: 'i', s: 't', name: stream, cat: 'output', ...on(lane, time), args };
  }
  const atTheEnd = { ph: 'i', s: 'g', ...on(0, trace.duration) };
  for (const message of trace.dropped) {
    yield { ...atTheEnd, name: 'dropped', cat: 'dropped', args: { message } };
  }
  if (ending.diagnostic) {
    const { code, message, place } = ending.diagnostic;
    const args = { code, message, ...source(trace, place) };
    yield { ...atTheEnd, name: `error[${code}]`, cat: 'diagnostic', args };
  }
}

/** In pieces, since the whole may be longer than a string can be. */
export function* traceEventText(trace: Trace): Generator<string> {
  const { title, summary, ending, dropped, notes } = trace;
  const about = {
    program: title,
    exitCode: ending.exitCode,
    diagnostic: ending.diagnostic?.text,
    insight: summary.insight,
    dropped,
    notes,
  };
  yield `{"displayTimeUnit":"ms","otherData":${JSON.stringify(about)},"traceEvents":[`;
  let separator = '\n';
  for (const event of events(trace)) {
    yield separator + JSON.stringify(event);
    separator = ',\n';
  }
  yield '\n]}\n';
}
