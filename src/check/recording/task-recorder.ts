/** Journals one thread's tasks. Each owns only the storage that it takes, as a member of a team does. */

import { effectsOf } from '../../analysis/effects.js';
import { sideTable } from '../../analysis/side-table.js';
import type { Program } from '../../program/program.js';
import { eachStatement } from '../../program/tree.js';
import type { ThreadEvent } from '../../threads/observer.js';
import type { Thread } from '../../threads/thread.js';
import { Tag, type JournalWriter } from '../journal/journal.js';
import type { AccessRecorder } from './access-recorder.js';
import { cover, Ranges } from './ranges.js';

/** Whether the program has tasks, TEAMS, or a region that may begin another. */
export const hasInnerStrands = sideTable((program: Program): boolean =>
  program.procedures.some(({ kind, body }) => {
    if (kind === 'task') return true;
    let hasTeams = false;
    eachStatement(
      body,
      (node) => (hasTeams ||= node.kind === 'parallel' && node.league === 'teams'),
    );
    return hasTeams || (kind === 'region' && effectsOf(program, body).kinds.has('parallel'));
  }),
);

/** What a thread sets aside while it runs a task or a region. */
export interface Suspended {
  own: Ranges | undefined;
  hasChildren: boolean;
}

/**
 * When a thread has generated this many tasks at one directive, those that it begins at once count as their
 * parent's own work. That can only hide a race, and spares a tree of millions most of its clocks.
 */
const ENOUGH_TASKS = 5000;

/** Of the event that generates a task with no dependences. */
const CREATE_WORDS = 4;

export class TaskRecorder {
  /** For each task that the thread is in, unless it counts as its parent. */
  private readonly suspended: (Suspended | undefined)[] = [];
  /** By procedure. */
  private readonly generated: Uint32Array;
  /** The last task that it generated, if that may count as its parent, and the end of its event. */
  private lastPlain = 0;
  private journalledUntil = 0;

  constructor(
    private readonly thread: Thread,
    private readonly accesses: AccessRecorder,
    private readonly journal: JournalWriter,
  ) {
    this.generated = new Uint32Array(thread.program.procedures.length);
  }

  generate(event: ThreadEvent & { kind: 'task-create' }): void {
    const { accesses } = this;
    const { task, node, undeferred, dependences } = event;
    const { procedure } = node;
    // The task may give values to the private copies that it shares, on any thread.
    if (node.args.length > 1 && !accesses.unset.isEmpty) accesses.unset.forget(0, Infinity);
    const addresses = dependences.map(({ address }) => address);
    accesses.put(Tag.taskCreate, procedure, task, Number(undeferred), accesses.depth, ...addresses);
    accesses.noteChild();
    this.lastPlain =
      ++this.generated[procedure] > ENOUGH_TASKS && addresses.length === 0 ? task : 0;
    this.journalledUntil = this.journal.length;
  }

  beginTask(task: number): void {
    const isParent = task === this.lastPlain && this.journal.length === this.journalledUntil;
    this.suspended.push(isParent ? undefined : this.suspend());
    if (isParent) return this.journal.takeBack(CREATE_WORDS);
    this.accesses.put(Tag.taskBegin, 0, task);
    this.ownNothing();
  }

  endTask(task: number): void {
    const suspended = this.suspended.pop();
    if (suspended === undefined) return;
    this.accesses.put(Tag.taskEnd, 0, task);
    this.resume(suspended);
  }

  resume(suspended: Suspended | undefined): void {
    this.accesses.own = suspended?.own;
    this.accesses.hasChildren = suspended?.hasChildren ?? false;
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
