/** Journals one thread's tasks. Each owns only the storage that it takes, as a member of a team does. */

import { effectsOf } from '../../analysis/effects.js';
import type { Program } from '../../program/program.js';
import { eachStatement } from '../../program/tree.js';
import type { ThreadEvent } from '../../threads/observer.js';
import type { Thread } from '../../threads/thread.js';
import { Tag } from '../journal/journal.js';
import type { AccessRecorder } from './access-recorder.js';
import { cover, Ranges } from './ranges.js';

/** Whether the program has tasks, TEAMS, or a region that may begin another. */
export function hasInnerStrands(program: Program): boolean {
  return program.procedures.some(({ kind, body }) => {
    if (kind === 'task') return true;
    let hasTeams = false;
    eachStatement(
      body,
      (node) => (hasTeams ||= node.kind === 'parallel' && node.league === 'teams'),
    );
    return hasTeams || (kind === 'region' && effectsOf(program, body).kinds.has('parallel'));
  });
}

/** What a thread sets aside while it runs a task or a region. */
export interface Suspended {
  own: Ranges | undefined;
  hasChildren: boolean;
}

export class TaskRecorder {
  private readonly suspended: Suspended[] = [];

  constructor(
    private readonly thread: Thread,
    private readonly accesses: AccessRecorder,
  ) {}

  generate({ task, node, undeferred, dependences }: ThreadEvent & { kind: 'task-create' }) {
    const { accesses } = this;
    const addresses = dependences.map(({ address }) => address);
    accesses.put(
      Tag.taskCreate,
      node.procedure,
      task,
      Number(undeferred),
      accesses.depth,
      ...addresses,
    );
    accesses.noteChild();
    // The task may give values to the private copies that it shares, on any thread.
    if (node.args.length > 1) accesses.unset.forget(0, Infinity);
  }

  beginTask(task: number): void {
    this.accesses.put(Tag.taskBegin, 0, task);
    this.suspended.push(this.suspend());
    this.ownNothing();
  }

  endTask(task: number): void {
    this.accesses.put(Tag.taskEnd, 0, task);
    Object.assign(this.accesses, this.suspended.pop());
  }

  suspend(): Suspended {
    const { own, hasChildren } = this.accesses;
    return { own, hasChildren };
  }

  /** Nothing, that is, but the thread's THREADPRIVATE data. */
  ownNothing(): void {
    const { accesses, thread } = this;
    accesses.own = new Ranges();
    accesses.hasChildren = false;
    const { size } = thread.program.threadData;
    if (size > 0)
      cover(accesses.own, thread.frames.threadBase(), thread.frames.threadBase() + size);
  }
}
