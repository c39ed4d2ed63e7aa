/** Adds up where the time went: by thread, by construct, and in one sentence. */

import { insightOf } from './insight.js';
import { KINDS, sumOf, type ConstructSummary, type Lane, type Summary } from './model.js';
import type { Timeline, Times, Use } from './model.js';
import { firstAbove, flatten } from './segments.js';

const MOST_CONSTRUCTS = 8;

interface Visits {
  intervals: [number, number][];
  /** By lane: how often it was there. */
  lanes: Map<number, number>;
  times: Times;
}

function add(times: Times, use: Use, time: number): void {
  times[use] = (times[use] ?? 0) + time;
}

/** A work-sharing construct answers for the wait at the barrier that follows it at once. */
function endWithBarrier({ activities }: Timeline, lane: Lane, span: number): number {
  const end = lane.end[span];
  const next = firstAbove(lane.start, end - 1);
  const waits = next !== span && activities[lane.activity[next]]?.kind === 'barrier-wait';
  const atOnce = waits && lane.start[next] - end < lane.end[next] - lane.start[next];
  return atOnce ? lane.end[next] : end;
}

function constructOf(activity: number, { intervals, lanes, times }: Visits): ConstructSummary {
  const merged: [number, number][] = [];
  for (const [start, end] of intervals.sort(([a], [b]) => a - b)) {
    const last = merged.at(-1);
    if (last !== undefined && start <= last[1]) last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  const elapsed = merged.reduce((sum, [start, end]) => sum + end - start, 0);
  const [start, end] = [merged[0][0], merged[merged.length - 1][1]];
  const executions = Math.max(...lanes.values());
  return { activity, start, end, executions, elapsed, times, threads: lanes.size };
}

export function summarize(timeline: Timeline): Summary {
  const { activities } = timeline;
  const visits = new Map<number, Visits>();

  const lanes = timeline.lanes.map((lane, number) => {
    const segments = flatten(lane, activities, () => true);
    const activityIn = (segment: number) => lane.activity[segments.span[segment]];
    const useOf = (segment: number) => KINDS[activities[activityIn(segment)].kind];
    const times: Times = {};
    segments.start.forEach((start, i) => add(times, useOf(i), segments.end[i] - start));

    lane.activity.forEach((activity, span) => {
      const { kind } = activities[activity];
      if (kind !== 'region' && kind !== 'workshare') return;
      const start = lane.start[span];
      const end = kind === 'region' ? lane.end[span] : endWithBarrier(timeline, lane, span);
      const visit: Visits = visits.get(activity) ?? { intervals: [], lanes: new Map(), times: {} };
      visits.set(activity, visit);
      visit.intervals.push([start, end]);
      visit.lanes.set(number, (visit.lanes.get(number) ?? 0) + 1);
      for (let i = firstAbove(segments.end, start); segments.start[i] < end; i++) {
        const overlap = Math.min(end, segments.end[i]) - Math.max(start, segments.start[i]);
        add(visit.times, useOf(i), overlap);
      }
    });
    return times;
  });

  const all = [...visits].map(([activity, visit]) => constructOf(activity, visit));
  // A combined directive is one construct to its reader.
  const lineOf = ({ activity }: ConstructSummary) => JSON.stringify(activities[activity].place);
  const isRegion = ({ activity }: ConstructSummary) => activities[activity].kind === 'region';
  const shared = new Set(all.filter((construct) => !isRegion(construct)).map(lineOf));
  const constructs = all
    .filter((construct) => !(isRegion(construct) && shared.has(lineOf(construct))))
    .filter(({ times }) => sumOf(times) > 0)
    .sort((a, b) => b.elapsed - a.elapsed)
    .slice(0, MOST_CONSTRUCTS)
    .sort((a, b) => a.start - b.start);
  return { insight: insightOf(timeline, lanes, constructs), lanes, constructs };
}
