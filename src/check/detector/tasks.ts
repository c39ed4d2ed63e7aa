/**
 * What tasks order. A task is a strand of its own, whichever thread runs it: it follows what its
 * parent did before generating it and the siblings that it depends on, and nothing else.
 */

import type { Program } from '../../program/program.js';
import type { DependenceType, Task } from '../../program/statements.js';
import { eachStatement } from '../../program/tree.js';
import { setsAfterNaming, type Sets } from '../../threads/dependences.js';
import type { Member, Origin } from './context.js';
import type { Phase } from './phase.js';
import type { ThreadClock } from './thread-clock.js';
import { join, timeOf, ZERO_CLOCK, type VectorClock } from './vector-clock.js';

/** The ends of those tasks of a set that have finished. */
interface Ends {
  clock: VectorClock;
}

/** What an implicit or explicit task knows of the tasks that it has generated. */
export interface Family {
  children: Ends;
  /** The TASKGROUPs around the code in hand, innermost last. */
  groups: Ends[];
  dependences: Map<number, Sets<Ends>> | undefined;
  /** The children since the last TASKWAIT that share a local, innermost frame last. */
  borrowers: Generated[];
}

interface Generated {
  node: Task;
  creator: Member;
  /** How many frames deep its creator was. */
  depth: number;
  isUndeferred: boolean;
  group: Ends | undefined;
  start: VectorClock;
  origin: Origin | undefined;
  follows: Ends[];
  precedes: Ends[];
  /** Once it has begun. */
  first?: { strand: number; time: number };
}

/** The variables of the generating frame that a task is given the address of. */
export function sharedLocalsOf({ args }: Task) {
  return args.flatMap((arg) => {
    const variable = arg.op === 'address' ? arg.of.variable : undefined;
    return variable?.storage.class === 'frame' && variable.name !== '' ? [variable] : [];
  });
}

export class Tasks {
  /** By their procedure. */
  private readonly nodes = new Map<number, { node: Task; borrows: boolean }>();
  private readonly unfinished = new Map<number, Generated>();

  constructor(
    private readonly phase: Phase,
    { procedures }: Program,
  ) {
    for (const { body } of procedures) {
      eachStatement(body, (node) => {
        if (node.kind !== 'task') return;
        this.nodes.set(node.procedure, { node, borrows: sharedLocalsOf(node).length > 0 });
      });
    }
  }

  /** The words of the event lie at `next`. Yields how many it has. */
  generate(parent: ThreadClock, procedure: number, words: Int32Array, next: number): number {
    const [id, undeferred, depth] = [words[next], words[next + 1], words[next + 2]];
    const known = this.nodes.get(procedure);
    const creator = parent.context.member;
    if (known === undefined || creator === undefined) throw new Error('a task has no team');
    const { node, borrows } = known;
    const family = this.familyOf(parent);
    const group = family.groups.at(-1);
    const task: Generated = {
      node,
      creator,
      depth,
      group,
      isUndeferred: undeferred !== 0,
      start: parent.release(),
      origin: parent.origin(this.phase.catalogue.isThreadDependent(node.at)),
      follows: [],
      precedes: group ? [family.children, group] : [family.children],
    };
    node.dependences.forEach(({ type }, i) => depend(task, family, type, words[next + 3 + i]));
    if (borrows && !task.isUndeferred) family.borrowers.push(task);
    this.phase.evidence.tasks++;
    creator.team.unfinishedTasks++;
    this.unfinished.set(id, task);
    return 3 + node.dependences.length;
  }

  /** Yields the strand of the task. */
  begin(runner: ThreadClock, id: number): ThreadClock {
    const task = this.task(id);
    const { node, creator, group, origin } = task;
    const start = task.follows.reduce((all, { clock }) => join(all, clock), task.start);
    const strand = this.phase.strands.begin(runner, start);
    const { team, stage } = creator;
    const number = runner.context.member?.number ?? 0;
    strand.enterContext({ team, number, stage, origin, task: { node, creator } }, undefined, []);
    if (group) this.familyOf(strand).groups.push(group);
    task.first = { strand: strand.id, time: strand.time };
    return strand;
  }

  /** Yields the strand that was suspended for it. */
  end(strand: ThreadClock, id: number): ThreadClock {
    const { precedes, creator, isUndeferred } = this.task(id);
    const end = strand.release();
    // The contexts of the phase keep the member, and need not keep its clocks.
    if (strand.context.member) strand.context.member.family = undefined;
    for (const ends of precedes) ends.clock = join(ends.clock, end);
    // The barrier of the outermost team ends the phase, and needs no clock.
    if (creator.team.parent) creator.team.arrived = join(creator.team.arrived, end);
    creator.team.unfinishedTasks--;
    this.unfinished.delete(id);
    const runner = this.phase.strands.end(strand);
    if (isUndeferred) runner.awaitChildren(end);
    return runner;
  }

  taskwait(strand: ThreadClock): void {
    const family = this.familyOf(strand);
    strand.awaitChildren(family.children.clock);
    family.borrowers = [];
  }

  beginGroup(strand: ThreadClock): void {
    this.familyOf(strand).groups.push({ clock: ZERO_CLOCK });
  }

  endGroup(strand: ThreadClock): void {
    strand.awaitChildren(this.familyOf(strand).groups.pop()?.clock ?? ZERO_CLOCK);
  }

  /** All the team's tasks have finished, and their clocks may be those of a past phase. */
  passBarrier({ context: { member } }: ThreadClock): void {
    const family = member?.family;
    if (family === undefined) return;
    for (const ends of [family.children, ...family.groups]) ends.clock = ZERO_CLOCK;
    family.dependences = undefined;
    family.borrowers = [];
  }

  /** A task that has told its parent anything, as by a flag, may be done with the frame. */
  leaveFrame(strand: ThreadClock, depth: number): void {
    const { borrowers } = this.familyOf(strand);
    for (let task; (task = borrowers.at(-1)) && task.depth >= depth; borrowers.pop()) {
      const { first, node } = task;
      const isHeardOf = first && timeOf(strand.clock, first.strand) >= first.time;
      if (!isHeardOf && !this.phase.isCutShort) this.phase.evidence.outlivingTasks.add(node);
    }
  }

  private task(id: number): Generated {
    const task = this.unfinished.get(id);
    if (task === undefined) throw new Error('the journal has a task that nothing generated');
    return task;
  }

  private familyOf({ context: { member } }: ThreadClock): Family {
    const family = member?.family ?? {
      children: { clock: ZERO_CLOCK },
      groups: [],
      dependences: undefined,
      borrowers: [],
    };
    if (member) member.family = family;
    return family;
  }
}

/** MUTEXINOUTSET tasks follow each other in the order that they ran in. */
function depend(task: Generated, family: Family, type: DependenceType, address: number): void {
  const table = (family.dependences ??= new Map<number, Sets<Ends>>());
  const sets = setsAfterNaming(table, address, type, () => ({ clock: ZERO_CLOCK }));
  task.follows.push(sets.before);
  if (type === 'mutexinoutset') task.follows.push(sets.latest);
  task.precedes.push(sets.latest);
}
