/** The headline of a trace. It names what the most time was lost to, and a stale read if there was one. */

import { lossesOf } from './losses.js';
import { ALL_USES, KINDS, lineName, runningTime, sameLine, sumOf } from './model.js';
import type { Activity, ConstructSummary, Line, Timeline, Times, Use } from './model.js';

/** A smaller share of the threads' time is not worth a sentence. */
const NOTABLE = 0.15;

type Cause = Use | NonNullable<Activity['alone']>;

function causeOf({ alone, kind }: Activity): Cause {
  return alone ?? KINDS[kind];
}

/** Never 100% for less than all. */
function percent(share: number): string {
  return `${Math.min(Math.round(100 * share), share < 1 ? 99 : 100)}%`;
}

function largest<T>(items: readonly T[], size: (item: T) => number): T {
  return items.reduce((best, item) => (size(item) > size(best) ? item : best));
}

function chunksAreLong({ activities, lanes }: Timeline, loop: Line | undefined): boolean {
  const ofLoop = activities.map(({ kind, place }) => kind === 'chunk' && sameLine(place, loop));
  return lanes.some(({ activity, first, last }) =>
    activity.some((number, span) => ofLoop[number] && first[span] !== last[span]),
  );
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

function aboutOneThread(timeline: Timeline): string {
  const kept = timeline.activities.find(({ alone }) => alone === 'if-false');
  return kept
    ? `One thread did all the work: the IF clause at ${lineName(timeline, kept.place)} was false.`
    : 'One thread did all the work: no region had a team of two or more.';
}

function aboutTime(timeline: Timeline, lanes: Times[], constructs: ConstructSummary[]): string {
  const { activities, duration, tookTurns } = timeline;
  if (lanes.length === 1) return aboutOneThread(timeline);
  const total = (...uses: Use[]) => lanes.reduce((sum, times) => sum + sumOf(times, uses), 0);
  const { lost, available } = lossesOf(timeline);
  // Unless SLEEP sets the pace, who waits for whom is then up to the seed.
  if (tookTurns && total('paused', 'startup') > NOTABLE * total(...ALL_USES))
    return 'The threads ran one at a time, in the order that the seed chose.';

  const numbers = [...activities.keys()];
  const sharing = (cause: Cause) => numbers.filter((it) => causeOf(activities[it]) === cause);
  const lostTo = (cause: Cause) => sharing(cause).reduce((sum, it) => sum + lost[it], 0);
  const cause = largest([...new Set(activities.map(causeOf))], lostTo);
  const share = lostTo(cause) / available;
  const worked = `The threads worked for ${percent(total('serial', 'work', 'exclusive', 'paused') / available)} of their time`;
  if (share < NOTABLE) {
    const isLittle = lost.reduce((sum, time) => sum + time, 0) < 2 * NOTABLE * available;
    return `${worked}, ${isLittle ? 'so little was lost to waiting' : 'and lost the rest to several small causes'}.`;
  }

  const { place, construct, title } = activities[largest(sharing(cause), (it) => lost[it])];
  const where = lineName(timeline, place);
  const loss = `The threads lost ${percent(share)} of their time`;
  switch (cause) {
    case 'serial':
      return `${percent(total('serial') / duration)} of the run was serial code, which more threads cannot shorten.`;
    case 'if-false':
      return `${loss} because a false IF clause kept the region at ${where} on one thread.`;
    case 'one':
      return `${loss} because the region at ${where} had a team of one.`;
    case 'block':
      return `${loss} waiting while one of them ran the ${title} at ${where}.`;
    case 'sink':
      return `${loss} to waiting at the SINK at ${where}, for the SOURCE of another thread's iteration.`;
    case 'gate': {
      const loop = constructs.find((it) => sameLine(activities[it.activity].place, construct));
      return loop ? aboutTheGate(timeline, loop) : `${loss} to the ORDERED gate at ${where}.`;
    }
    case 'barrier':
      return `${loss} to uneven work: they waited for the slowest of the team, most of all at ${where}.`;
    case 'lock':
      return `${loss} to the queue for ${title.replace('wait for ', '')} at ${where}, which one thread holds at a time.`;
    case 'spin':
      return `${loss} spinning until another thread set a flag, most of all at ${where}.`;
    case 'io':
      return `${loss} waiting for input or output, most of all at ${where}.`;
    case 'startup':
      return `${loss} waiting for the team to wake: the regions hold too little work to pay for a team.`;
    case 'work':
      return `${loss} because the region at ${where} had a smaller team than others.`;
    case 'exclusive':
    case 'paused':
    case 'gap':
      return `${worked}.`;
  }
}

/** A flag that a thread spins on, or sees in the end, is bound to be stale for a while, so that is left out. */
function aboutStaleReads(timeline: Timeline): string[] {
  const { activities, lanes, links } = timeline;
  const isFlag = (place: Line | undefined) =>
    links.some(({ kind, to }) => kind === 'flush' && sameLine(to, place));
  const flags = new Set<number>();
  const reads = lanes.flatMap(({ name, activity, start, end }) => {
    let spinsUntil = -1;
    return activity.flatMap((number, span) => {
      const { kind, place } = activities[number];
      if (kind === 'spin') spinsUntil = end[span];
      if (kind !== 'stale') return [];
      if (start[span] <= spinsUntil || isFlag(place)) flags.add(number);
      return [{ name, number, time: start[span] }];
    });
  });
  const [first] = reads.filter(({ number }) => !flags.has(number)).sort((a, b) => a.time - b.time);
  if (first === undefined) return [];
  const { title, place, missed } = activities[first.number];
  const [read, write] = [place, missed].map((line) => lineName(timeline, line));
  return [`At ${read}, ${first.name} made a ${title}: it missed the write at ${write}.`];
}

export function insightOf(timeline: Timeline, lanes: Times[], constructs: ConstructSummary[]) {
  const { diagnostic } = timeline.ending;
  if (diagnostic) return `The run ended in error[${diagnostic.code}]: ${diagnostic.message}.`;
  return [...aboutStaleReads(timeline), aboutTime(timeline, lanes, constructs)].join(' ');
}
