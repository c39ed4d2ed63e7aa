/** Records which earlier siblings each new task follows by its DEPEND clauses, finished or not. */

import type { ActiveTask } from '../threads/active-task.js';
import { setsAfterNaming, type Sets } from '../threads/dependences.js';
import type { ThreadEvent } from '../threads/observer.js';
import type { Thread } from '../threads/thread.js';
import { RecordKind, type Log } from './log.js';

export class DependenceRecorder {
  /** By parent, and then by address: the ids of tasks. */
  private readonly tables = new WeakMap<ActiveTask, Map<number, Sets<number[]>>>();

  constructor(
    private readonly thread: Thread,
    private readonly log: Log,
    private readonly now: () => number,
  ) {}

  generate({ task, node, dependences }: ThreadEvent & { kind: 'task-create' }): void {
    const { thread, log, tables } = this;
    if (dependences.length === 0 || !log.keepsIterations) return;
    const table = tables.get(thread.member.task) ?? new Map<number, Sets<number[]>>();
    tables.set(thread.member.task, table);
    const predecessors = new Set<number>();
    for (const { address, type } of dependences) {
      const { latest, before } = setsAfterNaming(table, address, type, () => []);
      for (const other of before) if (other !== task) predecessors.add(other);
      latest.push(task);
    }
    for (const other of predecessors)
      log.mark(thread.id, RecordKind.dependence, node.at, this.now(), task, other);
  }
}
