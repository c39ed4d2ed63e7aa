/** Puts a race into words. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Finding } from '../../diagnostics/fault.js';
import { plural } from '../../diagnostics/plural.js';
import { onTwoThreads, type Access, type Conflict } from '../detector/evidence.js';
import type { Catalogue } from '../reading/catalogue.js';
import { whyShared, type Note } from './sharing.js';
import { idOf, isWrite, linesOf, listOf, nameOf, siteOf } from './wording.js';
import { strandOf, threadOf, verbOf, whoOf, workOf } from './wording.js';

/** So many further lines of one cause are shown, and the rest are counted. */
const MOST_FURTHER_LINES = 6;

/** `races` are all those with the same cause as `example`. */
export function raceFinding(
  example: Conflict,
  races: readonly Conflict[],
  help: string,
  catalogue: Catalogue,
  sites: readonly Place[],
): Finding {
  const { earlier, later } = example;
  const region = later.context.member?.team.at ?? 0;
  // The report is at the access that comes later in the source, whichever came first in the run.
  const [first, last] = [earlier, later].sort((a, b) => idOf(a) - idOf(b));
  const isOnePlace = siteOf(first) === siteOf(last);
  const action = (it: Access) => `${whoOf(it)} ${verbOf(it)} it`;
  return {
    code: 'data-race',
    message: raceMessage(example),
    at: siteOf(last),
    label: isOnePlace ? `${whoOf(first)}, ${whoOf(last)}` : action(last),
    related: [
      ...(isOnePlace ? [] : [{ at: siteOf(first), message: action(first) }]),
      ...tasksOf(example),
      ...whyShared(catalogue, last.facts, region),
      ...furtherLines(example, races, sites),
    ],
    help,
  };
}

function tasksOf({ earlier, later }: Conflict): Note[] {
  const sites = [earlier, later].flatMap(({ context }) => context.member?.task?.node.at ?? []);
  const message = sites.length > 1 ? 'a task is generated here' : 'the task is generated here';
  return [...new Set(sites)].map((at) => ({ at, message }));
}

function raceMessage(race: Conflict): string {
  const { earlier, later, element } = race;
  const alias = nameOf(earlier) === nameOf(later) ? '' : ` (as ${nameOf(earlier)})`;
  const bothWrite = isWrite(earlier) && isWrite(later) && verbOf(earlier) === verbOf(later);
  const strands = [strandOf(earlier, later), strandOf(later, earlier)];
  if (strands.some(Boolean)) {
    const [a, b] = [earlier, later].map(
      (it, i) => strands[i] ?? workOf(it) ?? `thread ${threadOf(it)}`,
    );
    const other = a === b ? 'another' : a;
    const action = bothWrite
      ? `${b} and ${other} both write ${element}`
      : `${b} ${verbOf(later)} ${element}, which ${other} ${verbOf(earlier)}${alias}`;
    return `${action}, and nothing orders them`;
  }
  if (onTwoThreads(race)) {
    const [a, b] = [threadOf(earlier), threadOf(later)];
    const action = bothWrite
      ? `threads ${listOf([a, b].sort())} both write ${element}`
      : `thread ${b} ${verbOf(later)} ${element}, which thread ${a} ${verbOf(earlier)}${alias}`;
    return `${action}, and nothing orders them`;
  }
  const [first, b] = [earlier, later].map((it) => workOf(it) ?? `thread ${threadOf(it)}`);
  const inTwoLoops =
    earlier.context.stage !== later.context.stage &&
    [earlier, later].every(({ context }) => context.work?.node.construct === 'do');
  const a = inTwoLoops ? `${first} of an earlier loop` : first;
  const action = bothWrite
    ? `${a} and ${b} both write ${element}`
    : `${b} ${verbOf(later)} ${element}, which ${a} ${verbOf(earlier)}${alias}`;
  return `${action}, and they may run on different threads at once`;
}

function furtherLines(example: Conflict, races: readonly Conflict[], sites: readonly Place[]) {
  const lineOf = (access: Access) => linesOf(sites, siteOf(access));
  const byLine = new Map<string, Access>();
  for (const access of races.flatMap(({ earlier, later }) => [earlier, later])) {
    const line = lineOf(access);
    if (isWrite(access) || !byLine.has(line)) byLine.set(line, access);
  }
  byLine.delete(lineOf(example.earlier));
  byLine.delete(lineOf(example.later));
  const accesses = [...byLine.values()].sort((a, b) => idOf(a) - idOf(b));
  const hidden = accesses.length - MOST_FURTHER_LINES;
  return accesses.slice(0, MOST_FURTHER_LINES).map((access, index): Note => {
    const isLast = hidden > 0 && index === MOST_FURTHER_LINES - 1;
    const rest = isLast ? `, and there are races on ${plural(hidden, 'more line')}` : '';
    return { at: siteOf(access), message: `${nameOf(access)} races here too${rest}` };
  });
}
