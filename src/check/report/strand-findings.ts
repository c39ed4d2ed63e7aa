/** The words and the remedies for mistakes of tasks, teams, SIMD lanes and doacross loops. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Finding } from '../../diagnostics/fault.js';
import type { Task } from '../../program/statements.js';
import type { Member } from '../detector/context.js';
import type { Access, Conflict, LaneRace } from '../detector/evidence.js';
import { sharedLocalsOf } from '../detector/tasks.js';
import { sinkVector } from './sink-vector.js';
import { isWrite, listOf, nameOf, siteOf, teamOfLeague } from './wording.js';

export function outlivingTaskFinding(task: Task): Finding {
  const names = [...new Set(sharedLocalsOf(task).map(({ name }) => name))];
  return {
    code: 'dangling',
    message: `this task shares ${listOf(names)}, but the code that generates it may end, and free ${names.length > 1 ? 'them' : 'it'}, before the task has run`,
    at: task.at,
    help: `put a TASKWAIT before the end of that procedure or task or, if the task needs only the value, use FIRSTPRIVATE(${names.join(', ')})`,
  };
}

export function laneRaceFinding(race: LaneRace): Finding {
  const { loop, earlier, later, distance, element, earlierWrites, laterWrites } = race;
  const [first, second] = [earlierWrites, laterWrites].map((it) => (it ? 'writes' : 'reads'));
  const { name, dimensions } = later.reference.variable;
  const { update } = later;
  const remove =
    'remove the directive, or rewrite the loop so that no iteration uses what another writes';
  const limit = distance > 1 ? `add SAFELEN(${distance}) if no two are closer, ${remove}` : remove;
  return {
    code: 'data-race',
    message: `an iteration ${second} ${element}, which the one ${distance > 1 ? `${distance} ` : ''}before it ${first}, and the two may run at once in SIMD lanes`,
    at: later.reference.at,
    related: [
      { at: earlier.reference.at, message: `the earlier iteration ${first} it here` },
      { at: loop, message: 'this directive lets the iterations overlap' },
    ],
    help:
      update?.operator && dimensions.length === 0
        ? `add REDUCTION(${update.operator}:${name})`
        : limit,
  };
}

/** For a race that no lock or ATOMIC has a part in. */
export function strandRemedy(race: Conflict, sites: readonly Place[]): string | undefined {
  const { earlier, later } = race;
  const line = (access: Access) => `line ${sites[siteOf(access)].line}`;
  const [a, b] = [earlier.context.member, later.context.member];
  const [write, other] = isWrite(later) ? [later, earlier] : [earlier, later];
  const name = nameOf(write);
  const operator = other.facts.update && write.facts.update?.operator;
  if (teamOfLeague(a) !== teamOfLeague(b)) {
    return operator
      ? `put ATOMIC before the update, or add REDUCTION(${operator}:${name}) to TEAMS: CRITICAL and locks hold within one team only`
      : `nothing orders the teams of a league: give each its own ${name} or its own part of it, or end the TEAMS construct in between`;
  }
  if (a?.task && b?.task && !descends(a, b) && !descends(b, a)) return forTwoTasks(race, line);
  if (a?.task || b?.task) {
    const [inner, outer] = a?.task && !descends(b, a) ? [earlier, later] : [later, earlier];
    return forTaskAndOther(inner, outer, line);
  }
  const { work } = later.context;
  if (!work?.node.doacross || earlier.context.work?.node !== work.node) return undefined;
  if (earlier.context.stage !== later.context.stage) return undefined;
  if (write.facts.reference.subscripts.length === 0) return undefined;
  const [first, second] = [earlier, later].sort((x, y) => x.iteration - y.iteration);
  const vector = sinkVector(work, first, second);
  return `before ${line(second)}, wait for the iteration that ${isWrite(first) ? 'writes' : 'reads'} this element with DEPEND(SINK: ${vector}); its DEPEND(SOURCE) must come after ${line(first)}`;
}

function descends(member: Member | undefined, ancestor: Member | undefined): boolean {
  while (member?.task && member.task.creator !== ancestor) member = member.task.creator;
  return member?.task !== undefined;
}

function forTaskAndOther(inTask: Access, other: Access, line: (it: Access) => string): string {
  const [task, outer] = [inTask.context.member, other.context.member];
  const { name, dimensions } = inTask.facts.reference.variable;
  if (!descends(task, outer)) {
    return `another thread's tasks are finished only at a barrier: put a BARRIER before ${line(other)}, or generate the tasks inside SINGLE`;
  }
  if (task?.task?.creator !== outer) {
    return `TASKWAIT waits for children, and not for theirs: put a TASKGROUP around the tasks, and end it before ${line(other)}`;
  }
  const wait = `put a TASKWAIT before ${line(other)}`;
  return isWrite(inTask) || dimensions.length > 0
    ? wait
    : `give the task the value that ${name} has when it is generated, with FIRSTPRIVATE(${name}), or ${wait}`;
}

function forTwoTasks({ earlier, later }: Conflict, line: (it: Access) => string): string {
  const [first, second] = [earlier, later].sort((a, b) => sourceOrder(a) - sourceOrder(b));
  const [a, b] = [first.context.member?.task, second.context.member?.task];
  const { name, dimensions } = first.facts.reference.variable;
  const operator = second.facts.update && first.facts.update?.operator;
  const isLoop = a?.node === b?.node && a?.node.construct === 'taskloop';
  if (operator) {
    const clause = isLoop
      ? `add REDUCTION(${operator}:${name})`
      : `use IN_REDUCTION(${operator}:${name}) in a TASKGROUP with that TASK_REDUCTION`;
    return `put ATOMIC before the update, or ${clause}`;
  }
  if (a?.node === b?.node && dimensions.length === 0 && isWrite(first) && !first.facts.update) {
    return `if each task needs its own ${name}, add PRIVATE(${name}); if not, set it inside CRITICAL`;
  }
  if (isLoop)
    return 'the iterations of a TASKLOOP run in any order: rewrite it so that none uses what another writes';
  if (a?.creator !== b?.creator) {
    return 'DEPEND orders only tasks that have one parent: generate both from one task or SINGLE block, or let the parent of the first wait for it';
  }
  const clause = (it: Access) =>
    `DEPEND(${isWrite(it) ? 'OUT' : 'IN'}: ${nameOf(it)}${dimensions.length > 0 ? '(...)' : ''})`;
  return `the task of ${line(first)} needs ${clause(first)} and that of ${line(second)} ${clause(second)}, or put a TASKWAIT between them`;
}

/** Tasks are numbered in the order of the source. */
function sourceOrder({ context, facts }: Access): number {
  return (context.member?.task?.node.procedure ?? 0) * 2 ** 24 + facts.id;
}
