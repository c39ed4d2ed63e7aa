/** Puts evidence into words. */

import type { Finding } from '../../diagnostics/fault.js';
import type { Site } from '../../program/program.js';
import { isWorkshare } from '../../program/tree.js';
import type { Conflict, MissingFlush, LockNesting } from '../detector/evidence.js';
import type {
  UnfencedPair,
  UninitializedRead,
  UnitAccess,
  UnitRace,
} from '../detector/evidence.js';
import type { Context } from '../detector/context.js';
import { sidesOf } from '../detector/handshakes.js';
import { UnitUse } from '../journal/journal.js';
import type { Catalogue, Facts } from '../reading/catalogue.js';
import { commonName, type Note } from './sharing.js';
import { isWrite, listOf, nameOf, siteOf, threadOf, verbOf, whoOf } from './wording.js';

/** The raising of a flag and its polling. */
export function flagOf(found: MissingFlush): Conflict {
  return 'flag' in found ? found.flag : found;
}

/** `all` are the faults of one handshake. The first is told in full. */
export function missingFlushFinding(all: readonly MissingFlush[]): Finding {
  const [found] = all;
  const { write, read } = sidesOf(flagOf(found));
  const flag = nameOf(read);
  const raised = { at: siteOf(write), message: `${whoOf(write)} sets the flag here` };
  const polled = { at: siteOf(read), message: `${whoOf(read)} tests the flag here` };
  const data = all.filter((it) => 'flag' in it);
  const names = [...new Set(data.map(({ later }) => nameOf(later)))];
  const list = `FLUSH(${[flag, ...names].join(', ')})`;
  const steps = [
    ['sender', `before setting ${nameOf(write)}`],
    ['receiver', `after the test of ${flag} has succeeded`],
  ].flatMap(([fault, where]) =>
    data.some((it) => it.fault === fault || it.fault === 'both') ? [where] : [],
  );
  // Where the flag is set or tested in another procedure, the data may have no name there.
  const isApart = data.some(
    ({ earlier, later }) =>
      earlier.facts.procedure !== write.facts.procedure ||
      later.facts.procedure !== read.facts.procedure,
  );
  const flush = isApart ? 'a FLUSH with no list' : list;
  const orders = [
    ['sender', `RELEASE to the ATOMIC that sets ${nameOf(write)}`],
    ['receiver', `ACQUIRE to the ATOMIC that reads ${flag}`],
  ].flatMap(([fault, clause]) =>
    data.some((it) => it.fault === fault || it.fault === 'both') ? [clause] : [],
  );
  const areAtomic = [write, read].every(({ facts }) => facts.statement.kind === 'atomic');
  const clauses = areAtomic ? `; or add ${listOf(orders)}` : '';
  const dataHelp = steps.length > 0 ? [`put ${flush} ${listOf(steps)}${clauses}`] : [];
  const code = 'missing-flush';
  switch (found.fault) {
    case 'poller':
      return {
        code,
        message: `the reader, thread ${threadOf(read)}, waits for ${found.element} without flushing it, and may never see it change`,
        at: siteOf(read),
        label: `no lap of this loop flushes ${flag}`,
        related: [raised],
        help: [`put FLUSH(${flag}) inside the loop`, ...dataHelp].join(', and '),
      };
    case 'raiser':
      return {
        code,
        message: `the writer, thread ${threadOf(write)}, sets ${found.element} and goes on to wait without flushing it, so thread ${threadOf(read)} may never see it`,
        at: siteOf(write),
        label: `no flush of ${nameOf(write)} follows`,
        related: [{ at: found.wait.at, message: 'then it waits in this loop' }, polled],
        help: [`put FLUSH(${nameOf(write)}) right after setting it`, ...dataHelp].join(', and '),
      };
    case 'sender':
    case 'receiver':
    case 'both':
      return dataFinding(found, data, [raised, polled], dataHelp[0]);
  }
}

function dataFinding(
  found: Extract<MissingFlush, { flag: Conflict }>,
  all: readonly MissingFlush[],
  flagNotes: Note[],
  help: string,
): Finding {
  const { earlier, later, element, fault } = found;
  const flag = nameOf(sidesOf(found.flag).read);
  const [culprit, partner] = fault === 'receiver' ? [later, earlier] : [earlier, later];
  const side = `the ${isWrite(culprit) ? 'writer' : 'reader'}, thread ${threadOf(culprit)},`;
  const action = isWrite(culprit) ? 'writing' : 'reading';
  const gap =
    fault === 'receiver' ? `seeing ${flag} and ${action} it` : `${action} it and setting ${flag}`;
  const more = all.slice(1).map((it) => (it.fault === 'receiver' ? it.later : it.earlier));
  const others = new Map(
    more.map((it) => [siteOf(it), `no flush covers ${nameOf(it)} here either`]),
  );
  others.delete(siteOf(culprit));
  others.delete(siteOf(partner));
  return {
    code: 'missing-flush',
    message: `${side} does not flush ${element} between ${gap}, so the handshake does not order it`,
    at: siteOf(culprit),
    label: `${whoOf(culprit)} ${verbOf(culprit)} it`,
    related: [
      {
        at: siteOf(partner),
        message: `${whoOf(partner)} ${verbOf(partner)} it${fault === 'both' ? ', and does not flush it first either' : ''}`,
      },
      ...flagNotes,
      ...[...others].map(([at, message]) => ({ at, message })),
    ],
    help,
  };
}

/** `race` is what came of it under relaxed memory. */
export function unfencedFinding(pairs: readonly UnfencedPair[], race: Conflict): Finding {
  const [{ earlier, later }] = pairs;
  const [own, next] = [nameOf(earlier), nameOf(later)];
  const action = isWrite(later) ? 'sets' : 'tests';
  const others = new Set(pairs.map((it) => siteOf(it.earlier)));
  others.delete(siteOf(earlier));
  return {
    code: 'missing-flush',
    message: `the writer, thread ${threadOf(earlier)}, sets ${own} and ${action} ${next} with no flush of both in between, so two threads can each miss the other's flag`,
    at: siteOf(earlier),
    label: `${whoOf(earlier)} sets the flag here`,
    related: [
      { at: siteOf(later), message: `then it ${action} ${next}` },
      ...[...others].map((at) => ({ at, message: 'no such flush follows here either' })),
      { at: siteOf(race.later), message: `so two threads can be at ${race.element} at once` },
    ],
    help: `put FLUSH(${[...new Set([own, next])].join(', ')}) right after setting ${own}`,
  };
}

const UNIT_VERBS = ['writes to', 'reads from', 'positions', 'opens', 'closes', 'asks about'];

/** `races` are all those of one unit, or of one statement. */
export function unitRaceFinding(races: readonly UnitRace[]): Finding {
  const [{ unit, earlier, later }] = races;
  const action = (it: UnitAccess) => `${whoOf(it)} ${UNIT_VERBS[it.use]} it`;
  const others = new Map(races.flatMap((it) => [it.earlier, it.later]).map((it) => [it.at, it]));
  others.delete(later.at);
  const reads = earlier.use === UnitUse.read && later.use === UnitUse.read;
  return {
    code: 'io-race',
    message: `thread ${threadOf(later)} ${UNIT_VERBS[later.use]} unit ${unit} while thread ${threadOf(earlier)} ${UNIT_VERBS[earlier.use]} it, and nothing orders them`,
    at: later.at,
    label: action(later),
    related: [...others.values()].map((it) => ({ at: it.at, message: action(it) })),
    help: reads
      ? 'each READ takes whichever record is next: read before the region, in an ORDERED block, or with REC='
      : 'give each thread a unit of its own, as with NEWUNIT=, or put all from OPEN to CLOSE in one CRITICAL',
  };
}

export function unequalLoopFinding(at: Site, contexts: readonly Context[]): Finding {
  const ranges = contexts.map((context) => {
    const { start = 0, count = 0, step = 0 } = context.work ?? {};
    const range = count > 0 ? `${start} to ${start + (count - 1) * step}` : 'no iterations';
    return `thread ${threadOf({ context })} has ${range}`;
  });
  return {
    code: 'barrier-mismatch',
    message: `the threads of a team come to this DO with different bounds: ${listOf(ranges.sort())}`,
    at,
    help: 'DO shares out the whole loop: give every thread the same bounds, or remove the directive if each has its own part already',
  };
}

export function lockCycleFinding(cycle: readonly LockNesting[], { locks }: Catalogue): Finding {
  const name = (at: Site) => locks.get(at)?.name ?? 'a lock';
  const notes = cycle.flatMap((nesting) => [
    { at: nesting.wantedAt, message: `${whoOf(nesting)} asks for ${name(nesting.wantedAt)}` },
    { at: nesting.heldAt, message: `${whoOf(nesting)} holds ${name(nesting.heldAt)}` },
  ]);
  const orders = new Set(cycle.map((it) => `${name(it.heldAt)} before ${name(it.wantedAt)}`));
  const how = orders.size > 1 ? `: ${listOf([...orders])}` : '';
  return {
    code: 'deadlock',
    message: `${cycle.length} threads can each hold a lock and wait for ever for the next one's${how}`,
    at: notes[0].at,
    label: notes[0].message,
    related: notes.slice(1),
    help: 'take these locks in one order everywhere',
  };
}

/** `others` are further tests that answered differently in the same two runs. */
export function lockTestFinding(at: Site, heldAt: Site | undefined, others: Site[]): Finding {
  const holder = heldAt === undefined || heldAt === at ? [] : [heldAt];
  return {
    code: 'unordered-lock-test',
    message:
      'this test finds the lock free in some runs and set in others, and the output changes with it',
    at,
    related: [
      ...holder.map((at) => ({ at, message: 'the lock is set here' })),
      ...others.map((at) => ({ at, message: 'the answer of this test changes too' })),
    ],
    help: 'if the answer must be certain, put a BARRIER between the test and the setting or unsetting of the lock; to wait for the lock, set it instead',
  };
}

export function uninitializedFinding({ facts, element, origin, by }: UninitializedRead): Finding {
  const read = { code: 'uninitialized', at: facts.reference.at, label: whoOf(by) } as const;
  if (origin === undefined) {
    const { variable } = facts.reference;
    const item = variable.common ? `/${variable.common}/` : variable.name;
    const home = variable.common === undefined ? '' : ` in ${commonName(variable)}`;
    const region = by.context.member?.team.at;
    return {
      ...read,
      message: `thread ${threadOf(by)} reads its own copy of THREADPRIVATE ${element}${home}, which has no value yet`,
      related: region === undefined ? [] : [{ at: region, message: 'no COPYIN here gives it one' }],
      help: `add COPYIN(${item}) to start from the master's value, or set it on every thread first`,
    };
  }
  const { name, sharing } = origin.reference.variable;
  const isLast = sharing?.attribute === 'lastprivate';
  const at = sharing?.at ?? origin.reference.at;
  if (isLast && facts.procedure === origin.procedure && !facts.around.some(isWorkshare)) {
    return {
      ...read,
      message: `LASTPRIVATE copies ${name} out, but the thread of the last iteration has not set it`,
      help: `set ${name} in every iteration, or keep the wanted value with a REDUCTION or CRITICAL`,
    };
  }
  const operator = facts.update?.operator;
  return {
    ...read,
    message: `${element} is read, but this thread's private copy has no value yet`,
    related: [{ at, message: `each thread gets a new, undefined ${name} here` }],
    help: operator
      ? `use REDUCTION(${operator}:${name}), or give each thread's ${name} a first value inside the region`
      : `${isLast ? 'add' : 'use'} FIRSTPRIVATE(${name}) to start from the value outside, or set it before this read`,
  };
}

export function loopVariableFinding(store: Facts, loop: Facts): Finding {
  const [alias, { name }] = [store.reference.variable.name, loop.reference.variable];
  return {
    code: 'loop-variable',
    message: `the DO variable ${name} is changed inside its loop${alias === name ? '' : `, through ${alias}`}`,
    at: store.reference.at,
    related: [{ at: loop.reference.at, message: `the loop over ${name} is still running` }],
    help: `only the DO statement may change ${name}: work on a copy of it`,
  };
}

export function privateReductionFinding({ reference }: Facts, at: Site): Finding {
  const { name } = reference.variable;
  return {
    code: 'data-scope',
    message: `the REDUCTION variable ${name} is private to each thread, so the team has no one place for the result`,
    at: reference.at || at,
    related:
      reference.at && reference.at !== at ? [{ at, message: 'the whole team comes here' }] : [],
    help: `${name} must be shared: pass it in as an argument from the region, or put it in COMMON`,
  };
}

export function threadsSetFinding(at: Site): Finding {
  return {
    code: 'threads-set-in-region',
    message: 'OMP_SET_NUM_THREADS is called inside a region, whose team is already fixed',
    at,
    help: 'call it before the PARALLEL directive, or use a NUM_THREADS clause',
  };
}
