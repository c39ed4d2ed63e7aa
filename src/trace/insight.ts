/** The one sentence that says what a trace shows. It names the largest loss, and its likely cause. */

import { KINDS, runningTime, sumOf, type ConstructSummary, type Line } from './model.js';
import type { Timeline, Times, Use } from './model.js';

/** A smaller share of the threads' time is not worth a sentence. */
const NOTABLE = 0.15;

const WAITS = ['gate', 'barrier', 'lock', 'spin', 'io', 'startup'] as const satisfies Use[];

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

function lineName({ files }: Timeline, place: Line | undefined): string {
  const file = files.length > 1 && place && files[place.file];
  return `line ${place?.line}${file ? ` of ${file.name}` : ''}`;
}

function largest<T>(items: readonly T[], size: (item: T) => number): T {
  return items.reduce((best, item) => (size(item) > size(best) ? item : best));
}

function chunksAreLong({ activities, lanes }: Timeline, loop: Line | undefined): boolean {
  const ofLoop = activities.map(
    ({ kind, place }) =>
      kind === 'chunk' && place?.file === loop?.file && place?.line === loop?.line,
  );
  return lanes.some(({ activity, first, last }) =>
    activity.some((number, span) => ofLoop[number] && first[span] !== last[span]),
  );
}

/** Threads that are through the gate early wait about as long again at the loop's barrier. */
function lostToTheGate({ times: { gate = 0, barrier = 0 } }: ConstructSummary): number {
  return gate + Math.min(barrier, 2 * gate);
}

function aboutTheGate(timeline: Timeline, loop: ConstructSummary): string {
  const { times, elapsed, threads } = loop;
  const { place } = timeline.activities[loop.activity];
  const recorded = elapsed - (times.gap ?? 0) / threads;
  const atWork = (runningTime(times) / recorded).toFixed(1);
  const cause =
    (times.exclusive ?? 0) > (times.work ?? 0)
      ? 'most of the work is inside the ORDERED block, which one thread runs at a time'
      : chunksAreLong(timeline, place)
        ? 'each chunk waits at the ORDERED gate until the whole chunk before it has passed'
        : 'each iteration waits at the ORDERED gate for the one before it';
  return `The loop at ${lineName(timeline, place)} keeps only ${atWork} of ${threads} threads at work, because ${cause}.`;
}

/** `byActivity` is the time for which each activity was the innermost one, over all threads. */
export function insightOf(
  timeline: Timeline,
  lanes: Times[],
  constructs: ConstructSummary[],
  byActivity: number[],
): string {
  const { activities, duration, ending } = timeline;
  if (ending.diagnostic) {
    return `The run ended in error[${ending.diagnostic.code}]: ${ending.diagnostic.message}.`;
  }
  if (lanes.length === 1)
    return 'One thread did all the work: no region had a team of two or more.';

  const total = (...uses: Use[]) => lanes.reduce((sum, times) => sum + sumOf(times, uses), 0);
  const inRegions = total('work', 'exclusive', 'paused', ...WAITS);
  // While one thread is being woken, another may wait for it at the barrier.
  const lateness = Math.min(total('startup'), total('barrier'));
  const cost = (use: Use) =>
    total(use) + (use === 'startup' ? lateness : use === 'barrier' ? -lateness : 0);
  const wait = largest(WAITS, cost);
  const share = cost(wait) / inRegions;
  const [loop] = constructs
    .filter(({ activity }) => activities[activity].kind === 'workshare')
    .sort((a, b) => lostToTheGate(b) - lostToTheGate(a));
  const lost = loop ? lostToTheGate(loop) / inRegions : 0;
  if (lost >= Math.max(NOTABLE, wait === 'gate' ? 0 : share)) return aboutTheGate(timeline, loop);
  if (share < NOTABLE && total('paused') > NOTABLE * inRegions) {
    return 'The threads seldom waited for each other, and ran one at a time in the order that the seed chose.';
  }
  if (share < NOTABLE) {
    const serial = total('serial') / duration;
    const working = `In parallel regions the threads worked for ${percent(total('work', 'exclusive') / inRegions)} of their time`;
    return serial < 0.5
      ? `${working}, so little was lost to waiting.`
      : `${working}, but ${percent(serial)} of the run was serial code, which more threads cannot shorten.`;
  }

  const waits = [...activities.keys()].filter((number) => KINDS[activities[number].kind] === wait);
  const where = lineName(
    timeline,
    activities[largest(waits, (number) => byActivity[number])].place,
  );
  const spent = `The threads spent ${percent(share)} of their time in parallel regions`;
  switch (wait) {
    case 'gate':
      return `${spent} waiting at the ORDERED gate, most of all at ${where}.`;
    case 'barrier':
      return `${spent} at barriers, waiting for the slowest of the team, most of all at ${where}.`;
    case 'lock':
      return `${spent} queuing for CRITICAL or a lock, which one thread holds at a time, most of all at ${where}.`;
    case 'spin':
      return `${spent} spinning until another thread set a flag, most of all at ${where}.`;
    case 'io':
      return `${spent} waiting for input or output, most of all at ${where}.`;
    case 'startup':
      return `${spent} waiting for the team to wake: the regions hold too little work to pay for a team.`;
  }
}
