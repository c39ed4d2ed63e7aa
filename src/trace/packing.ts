/** A page holds its times as differences, whose digits are far fewer. */

import type { Lane, Trace } from './model.js';

function differences(values: number[]): number[] {
  return values.map((value, i) => value - (values[i - 1] ?? 0));
}

function sums(values: number[]): number[] {
  let sum = 0;
  return values.map((value) => (sum += value));
}

export function pack(trace: Trace): Trace {
  const { lanes, arrows } = trace;
  const packLane = (lane: Lane): Lane => ({
    ...lane,
    start: differences(lane.start),
    end: lane.end.map((end, i) => end - lane.start[i]),
    first: differences(lane.first),
    last: lane.last.map((last, i) => last - lane.first[i]),
  });
  const fromTime = differences(arrows.fromTime);
  const toTime = arrows.toTime.map((time, i) => time - arrows.fromTime[i]);
  return { ...trace, lanes: lanes.map(packLane), arrows: { ...arrows, fromTime, toTime } };
}

export function unpack(packed: Trace): Trace {
  const { lanes, arrows } = packed;
  const unpackLane = (lane: Lane): Lane => {
    const [start, first] = [sums(lane.start), sums(lane.first)];
    const end = lane.end.map((length, i) => start[i] + length);
    return { ...lane, start, end, first, last: lane.last.map((more, i) => first[i] + more) };
  };
  const fromTime = sums(arrows.fromTime);
  const toTime = arrows.toTime.map((length, i) => fromTime[i] + length);
  return { ...packed, lanes: lanes.map(unpackLane), arrows: { ...arrows, fromTime, toTime } };
}
