/** Reads from the control blocks where each thread of an ended run was, and puts it into words. */

import type { Finding } from '../diagnostics/fault.js';
import type { Site } from '../program/program.js';
import { missingFlushFinding } from '../relaxed/missing-flush.js';
import { CALL_RING, Run, ThreadWord, threadBlock } from '../runtime/layout.js';
import { SOURCE_HELP } from '../threads/doacross.js';
import { Mutex } from '../threads/mutex.js';
import { turnAt } from '../threads/ordered-gate.js';
import { Team } from '../threads/team.js';
import { Awaited, waitNote } from '../threads/wait.js';
import type { Runnable } from '../compile/compile.js';
import type { Report } from './job.js';
import { unitAt } from '../compile/locate.js';

type Note = NonNullable<Finding['related']>[number];

const MOST_CALLS_SHOWN = 12;

interface Position {
  id: number;
  /** Its number, after those of its ancestors if its team is nested: "1", "1.0". */
  name: string;
  /** Its team, then those around it. */
  teams: number[];
  at: Site;
  awaited: number;
  awaitedWord: number;
  detail: number;
}

function positionOf(words: Int32Array, id: number): Position {
  const word = (offset: number) => words[threadBlock(id) + offset];
  const teams: number[] = [];
  const numbers: number[] = [];
  let number = word(ThreadWord.number);
  for (let team = word(ThreadWord.team); team > Run.initialTeam; team = words[team + Team.parent]) {
    teams.push(team);
    if (words[team + Team.size] > 1) numbers.unshift(number);
    number = words[team + Team.parentNumber];
  }
  return {
    id,
    name: numbers.join('.') || '0',
    teams,
    at: word(ThreadWord.site),
    awaited: word(ThreadWord.awaited),
    awaitedWord: word(ThreadWord.awaitedWord),
    detail: word(ThreadWord.awaitedDetail),
  };
}

/** Leaves out pooled threads, except those whose team has yet to follow them out of a region. */
function positions(words: Int32Array): Position[] {
  const all = Array.from({ length: words[Run.workersWanted] }, (_, id) => positionOf(words, id));
  const busy = all.filter(({ id, awaited, teams }) => {
    return awaited !== Awaited.work && (id === 0 || teams.length > 0);
  });
  const open = new Set(busy.flatMap(({ teams }) => teams));
  const early = ({ id, teams: [team] }: Position) =>
    open.has(team) && words[threadBlock(id) + ThreadWord.number] < words[team + Team.size];
  return all.filter((position) => busy.includes(position) || early(position));
}

/** Innermost first, with a recursion shown once. */
function callChain(words: Int32Array, runnable: Runnable, id: number): Note[] {
  const block = threadBlock(id);
  const depth = words[block + ThreadWord.depth];
  const headers = new Set(runnable.program.procedures.map(({ at }) => at));
  const sites = new Set<Site>();
  for (let level = depth - 1; level >= Math.max(0, depth - CALL_RING); level--) {
    const at = words[block + ThreadWord.calls + (level % CALL_RING)];
    // The calls that ENTRY and adapters make for themselves are at a procedure's own header.
    if (!headers.has(at) && sites.size < MOST_CALLS_SHOWN) sites.add(at);
  }
  return [...sites].map((at) => {
    const unit = unitAt(runnable, at);
    return { at, message: `called from here${unit ? `, in ${unit}` : ''}` };
  });
}

function holderOf(words: Int32Array, { awaited, awaitedWord }: Position): Position | undefined {
  const held = awaited === Awaited.critical || awaited === Awaited.lock || awaited === Awaited.unit;
  const holder = held ? words[awaitedWord + Mutex.holder] : 0;
  return holder === 0 ? undefined : positionOf(words, holder - 1);
}

/** What follows "is" or "are". */
function activity(words: Int32Array, { program }: Runnable, position: Position): string {
  const holder = holderOf(words, position);
  const who = holder?.id === position.id ? 'it already holds' : `thread ${holder?.name} holds`;
  const held = holder ? `, which ${who}` : '';
  switch (position.awaited) {
    case Awaited.work:
    case Awaited.join:
      return 'at the end of the region';
    case Awaited.barrier:
      return 'waiting at a barrier';
    case Awaited.critical: {
      const name = program.criticalNames[position.detail];
      return `waiting for ${name ? `CRITICAL (${name})` : 'the unnamed CRITICAL'}${held}`;
    }
    case Awaited.lock:
      return `waiting for a lock${held}`;
    case Awaited.unit:
      return `waiting for unit ${position.detail}${held}`;
    case Awaited.orderedTurn:
      return `waiting at the ORDERED gate, where it is the turn of iteration ${turnAt(words, position.awaitedWord) + 1}`;
    case Awaited.tasks:
      return 'waiting for tasks to finish';
    case Awaited.source:
      return `waiting for the SOURCE of iteration ${waitNote(words, position.id)}`;
    case Awaited.spin:
      return 'spinning';
    case Awaited.input:
      return 'waiting for input';
    case Awaited.output:
      return 'waiting for its output to be read';
    case Awaited.sleep:
      return 'sleeping';
    default:
      return 'running';
  }
}

function subject(names: string[]): string {
  if (names.length === 1) return `thread ${names[0]} is`;
  return `threads ${names.slice(0, -1).join(', ')} and ${names.at(-1)} are`;
}

/** A note for each group of threads that do the same thing at the same place, in the order given. */
function groups(words: Int32Array, runnable: Runnable, threads: Position[]): Note[] {
  const found = new Map<string, { at: Site; doing: string; names: string[] }>();
  for (const position of threads) {
    const doing = activity(words, runnable, position);
    const key = `${position.at} ${doing}`;
    const group = found.get(key) ?? { at: position.at, doing, names: [] };
    found.set(key, group);
    group.names.push(position.name);
  }
  return [...found.values()].map(({ at, doing, names }) => {
    return { at, message: `${subject(names)} ${doing}` };
  });
}

/** Where the awaited locks were taken, and how the threads came to be where they are. */
function background(words: Int32Array, runnable: Runnable, threads: Position[]): Note[] {
  const notes = threads.flatMap((position) => {
    const holder = holderOf(words, position);
    const taken = holder && {
      at: words[position.awaitedWord + Mutex.site],
      message: `thread ${holder.name} took it here`,
    };
    return [...(taken ? [taken] : []), ...callChain(words, runnable, position.id)];
  });
  return [...new Map(notes.map((note) => [`${note.at} ${note.message}`, note])).values()];
}

function describe(words: Int32Array, runnable: Runnable, threads: Position[]) {
  const all = groups(words, runnable, threads);
  const [first, ...others] = all;
  const related = [...others, ...background(words, runnable, threads)];
  const { sites } = runnable;
  const hasSeveralFiles = sites.some(({ file }) => file !== sites[0].file);
  const shown = all.slice(0, 4).map(({ at, message }) => {
    return `${message} (line ${sites[at].line}${hasSeveralFiles ? ` of ${sites[at].file}` : ''})`;
  });
  const summary = shown.join('; ') + (all.length > shown.length ? '; and more' : '');
  return { summary, places: { at: first?.at, label: first?.message, related } };
}

const DEADLOCK_HELP: Record<number, string | undefined> = {
  [Awaited.spin]:
    'no other thread is left to change what this loop waits for; check who sets it, and when',
  [Awaited.unit]: 'call a function that synchronises before the I/O statement, not in its list',
  [Awaited.source]: SOURCE_HELP,
};

const LOCKING_HELP =
  'release every lock that is taken, never take one twice, and take several in one order';

/** For a run in which no thread can go on. */
export function stuckFinding(words: Int32Array, runnable: Runnable): Finding {
  const causes = [
    Awaited.critical,
    Awaited.lock,
    Awaited.unit,
    Awaited.spin,
    Awaited.source,
  ] as number[];
  const order = [
    ...causes,
    Awaited.orderedTurn,
    Awaited.tasks,
    Awaited.barrier,
    Awaited.join,
    Awaited.work,
  ];
  const rank = ({ awaited }: Position) =>
    (order.indexOf(awaited) + order.length + 1) % (order.length + 1);
  // The earliest iteration that is waited for holds up the others.
  const iteration = ({ awaited, detail }: Position) => (awaited === Awaited.source ? detail : 0);
  const threads = positions(words).sort((a, b) => rank(a) - rank(b) || iteration(a) - iteration(b));
  const { summary, places } = describe(words, runnable, threads);
  const { awaited } = threads[0];
  if (causes.includes(awaited)) {
    const help = DEADLOCK_HELP[awaited] ?? LOCKING_HELP;
    return { code: 'deadlock', message: `no thread can go on: ${summary}`, ...places, help };
  }
  const together = threads.every(({ at }) => at === threads[0].at);
  return {
    code: 'barrier-mismatch',
    message: together
      ? 'the threads of a team arrive here having met different work-sharing constructs'
      : `the threads of a team never meet: ${summary}`,
    ...places,
    help: 'every thread of a team must meet the same barriers and work-sharing constructs, in one order',
  };
}

/** For such a run, if a thread is stuck for want of a flush. */
export function unseenWriteFinding(
  words: Int32Array,
  { sites }: Runnable,
  reports: readonly (Report | undefined)[],
): Finding | undefined {
  const id = reports.findIndex((report) => report?.unseenWrite);
  const unseen = reports[id]?.unseenWrite;
  if (unseen === undefined) return undefined;
  const [reader, writer] = [id, unseen.writer].map((thread) => positionOf(words, thread).name);
  return missingFlushFinding(unseen, { reader, writer }, sites);
}

/** For a run that was ended from outside. */
export function haltedFinding(
  words: Int32Array,
  runnable: Runnable,
  code: Finding['code'],
  reason: string,
): Finding {
  const idle = ({ awaited }: Position) => Number(awaited !== 0 && awaited < Awaited.spin);
  const threads = positions(words).sort((a, b) => idle(a) - idle(b));
  const { summary, places } = describe(words, runnable, threads);
  return { code, message: `${reason}: ${summary}`, ...places };
}

/** Adds the thread and its call chain to a fault. */
export function faultFinding(
  words: Int32Array,
  runnable: Runnable,
  id: number,
  finding: Finding,
): Finding {
  const { at, name, teams } = positionOf(words, id);
  const related = [...(finding.related ?? []), ...callChain(words, runnable, id)];
  const inRegion = teams.length > 0;
  const region = words[(teams[0] ?? Run.initialTeam) + Team.at];
  if (inRegion && !related.some((note) => note.at === region)) {
    related.push({ at: region, message: `thread ${name} is in this region` });
  }
  const message = finding.message + (inRegion ? ` (thread ${name})` : '');
  return { ...finding, at: finding.at ?? at, message, related };
}
