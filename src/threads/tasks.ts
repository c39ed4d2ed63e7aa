/**
 * One thread's part in its teams' tasks. A task is either deferred, into the team's queue with a
 * copy of its arguments, or run at once. A thread that must wait for tasks runs some meanwhile.
 */

import { effectsOf } from '../analysis/effects.js';
import type { Site } from '../program/program.js';
import type { Task } from '../program/statements.js';
import { eachStatement } from '../program/tree.js';
import { allocate } from '../runtime/heap.js';
import { Run, ThreadWord } from '../runtime/layout.js';
import { ActiveTask, taskId } from './active-task.js';
import { isCancelled } from './cancel.js';
import { defers } from './deferral.js';
import { Dependences } from './dependences.js';
import { lock, unlock } from './mutex.js';
import { Operation } from './operation.js';
import { admit, exclude, finish, isFreeToRun, makeReady, retire, take } from './task-queue.js';
import { newRecord, setParent, TaskFlag, TaskRecord } from './task-record.js';
import { readControls, Team, writeControls } from './team.js';
import type { Thread } from './thread.js';
import { Awaited } from './wait.js';

/** Calls a procedure with the arguments that begin at `args[first]`. */
export type Invoker = (procedure: number, args: ArrayLike<number>, first: number) => void;

/** The operands of a `task` statement. After its arguments, each dependence has an address and a length. */
const Operand = { condition: 0, final: 1, dataSize: 2, args: 3 } as const;

export class Tasks {
  private readonly words: Int32Array;
  /** By their procedure. */
  private readonly nodes = new Map<number, Task>();
  /** By procedure: whether it is a task that may generate others. */
  private readonly generates: boolean[];
  private generated = 0;

  constructor(
    private readonly thread: Thread,
    private readonly invoke: Invoker,
  ) {
    this.words = thread.words;
    const { program } = thread;
    this.generates = program.procedures.map(
      ({ kind, body }) => kind === 'task' && effectsOf(program, body).kinds.has('task'),
    );
    for (const { body } of program.procedures) {
      eachStatement(body, (node) => node.kind === 'task' && this.nodes.set(node.procedure, node));
    }
  }

  generate(node: Task, operands: ArrayLike<number>): void {
    const { thread } = this;
    const { member, observer } = thread;
    this.beginCalled(node.at);
    const parent = member.task;
    thread.site = node.at;
    if (thread.settings.controls.cancellation && isCancelled(thread, parent.group)) return;
    const serial = this.nextSerial();
    const final = parent.final || operands[Operand.final] !== 0;
    const undeferred = parent.final || operands[Operand.condition] === 0;
    if (observer) {
      const dependences = node.dependences.map(({ type, storage: { start } }, i) => {
        const first = dependenceAt(node, i);
        return { type, address: operands[first], length: operands[first + 1], reference: start };
      });
      observer.event({
        kind: 'task-create',
        task: taskId(serial, thread.id),
        node,
        dependences,
        undeferred,
      });
    }

    // Where no sibling is ever deferred, a task has nothing to wait for.
    const isAlone = parent.final || member.level === 0;
    const isDeferred =
      !isAlone &&
      !undeferred &&
      defers(thread, this.generates[node.procedure], operands[Operand.dataSize], serial);
    if (!isDeferred && (isAlone || node.dependences.length === 0)) {
      const task = new ActiveTask(serial, thread.id, 0, parent, parent.group, final);
      this.run(task, node, operands, Operand.args);
      return this.leave(task);
    }
    const flags = (isDeferred ? 0 : TaskFlag.undeferred) | (final ? TaskFlag.final : 0);
    const record = this.submit(node, operands, serial, flags);
    if (isDeferred) return;
    const { words } = this;
    this.runUntil(parent.record, Awaited.tasks, () => {
      if (words[record + TaskRecord.predecessors] !== 0 || !isFreeToRun(words, record))
        return false;
      exclude(words, record);
      return true;
    });
    this.runRecorded(record);
  }

  /**
   * Runs the descendants of the task whose record is `suspended`, or any tasks if that is 0, and
   * waits when there is none. `isOver` is asked under the mutex of the queue.
   */
  runUntil(suspended: number, awaited: Awaited, isOver: () => boolean): void {
    const { thread, words } = this;
    const { team } = thread.member;
    for (const at = thread.site; ; thread.site = at) {
      lock(thread, team + Team.taskMutex);
      if (isOver()) return unlock(thread, team + Team.taskMutex);
      const news = words[team + Team.taskNews];
      const record = take(thread, suspended);
      unlock(thread, team + Team.taskMutex);
      if (record === 0) thread.waitWhile(team + Team.taskNews, news, awaited);
      else this.runRecorded(record);
      this.step(at);
    }
  }

  /** The record of a task that has begun. The caller holds the mutex of the queue. */
  recordOf(task: ActiveTask): number {
    if (task.record !== 0) return task.record;
    const { words } = this;
    const record = newRecord(words, this.thread.member.team, TaskFlag.unfinished);
    words[record + TaskRecord.creator] = -1;
    let ancestor = task.parent;
    while (ancestor?.record === 0) ancestor = ancestor.parent;
    if (ancestor !== undefined) this.adopt(ancestor.record, record);
    return (task.record = record);
  }

  /** For an implicit task, or one that was run at once, when it has ended. */
  leave({ record }: ActiveTask): void {
    if (record === 0) return;
    const { thread } = this;
    const { team } = thread.member;
    lock(thread, team + Team.taskMutex);
    retire(this.words, team, record);
    unlock(thread, team + Team.taskMutex);
  }

  private adopt(parent: number, record: number): void {
    setParent(this.words, record, parent);
    this.words[record + TaskRecord.depth] = this.words[parent + TaskRecord.depth] + 1;
  }

  /** Makes the tasks that compiled code has only counted the thread's current ones. */
  private beginCalled(at: Site): void {
    const { words, thread } = this;
    const { member } = thread;
    for (
      ;
      words[thread.block + ThreadWord.unknownTasks] > 0;
      words[thread.block + ThreadWord.unknownTasks]--
    ) {
      const parent = member.task;
      member.task = new ActiveTask(
        this.nextSerial(),
        thread.id,
        0,
        parent,
        parent.group,
        parent.final,
      );
      member.open.push({ name: 'TASK', at });
    }
  }

  /** For one of those, when it has returned. */
  endCalled(): void {
    const { member } = this.thread;
    const { task } = member;
    member.open.pop();
    member.task = task.parent ?? task;
    this.leave(task);
  }

  private nextSerial(): number {
    return (this.generated = (this.generated + 1) | 0);
  }

  /** Makes the task known to the team, and yields its record. */
  private submit(node: Task, operands: ArrayLike<number>, serial: number, flags: number): number {
    const { thread, words } = this;
    const { team, task: parent, controls, inherited } = thread.member;
    if (controls !== inherited) flags |= TaskFlag.hasControls;
    lock(thread, team + Team.taskMutex);
    const record = newRecord(words, team, flags | TaskFlag.unfinished);
    this.adopt(this.recordOf(parent), record);
    words[record + TaskRecord.group] = parent.group;
    words[record + TaskRecord.creator] = thread.id;
    words[record + TaskRecord.serial] = serial;
    words[record + TaskRecord.procedure] = node.procedure;
    if (controls !== inherited) writeControls(words, record + TaskRecord.controls, controls);
    this.keepArguments(record, node, operands);
    for (let i = 0; i < node.dependences.length; i++) {
      parent.dependences ??= new Dependences(words, team, thread.id);
      parent.dependences.add(record, node.dependences[i].type, operands[dependenceAt(node, i)]);
    }
    admit(words, team, record);
    if (words[record + TaskRecord.predecessors] === 0) makeReady(words, team, record);
    unlock(thread, team + Team.taskMutex);
    return record;
  }

  /** Copies the arguments, and after them the data that the first of them points at. */
  private keepArguments(record: number, { args }: Task, operands: ArrayLike<number>): void {
    const { words } = this;
    const { memory } = this.thread;
    const start = (4 * args.length + 15) & ~15;
    const dataSize = operands[Operand.dataSize];
    if (start + dataSize > words[record + TaskRecord.bufferSize]) {
      const size = Math.max(start + dataSize, 2 * words[record + TaskRecord.bufferSize]);
      words[record + TaskRecord.buffer] = allocate(memory, size, 'the data of a task');
      words[record + TaskRecord.bufferSize] = size;
    }
    const buffer = words[record + TaskRecord.buffer];
    const [from, to] = [operands[Operand.args], buffer + start];
    const data = memory.wordsAt(Math.max(from, to) + dataSize);
    for (let i = 0; i < args.length; i++) data[(buffer >> 2) + i] = operands[Operand.args + i];
    if (dataSize === 0) return;
    data[buffer >> 2] = to;
    for (let i = 0; 4 * i < dataSize; i++) data[(to >> 2) + i] = data[(from >> 2) + i];
    memory.watcher?.fresh(to, dataSize);
  }

  private runRecorded(record: number): void {
    const { thread, words } = this;
    const { member, memory } = thread;
    const { team, controls } = member;
    const flags = words[record + TaskRecord.flags];
    const [serial, creator] = [
      words[record + TaskRecord.serial],
      words[record + TaskRecord.creator],
    ];
    const group = words[record + TaskRecord.group];
    const task = new ActiveTask(
      serial,
      creator,
      record,
      undefined,
      group,
      (flags & TaskFlag.final) !== 0,
    );
    const node = this.nodes.get(words[record + TaskRecord.procedure]) as Task;
    const buffer = words[record + TaskRecord.buffer];
    member.controls =
      flags & TaskFlag.hasControls
        ? readControls(words, record + TaskRecord.controls, controls)
        : member.inherited;
    memory.refresh();
    this.run(task, node, memory.wordsAt(buffer + 4 * node.args.length), buffer >> 2);
    member.controls = controls;
    lock(thread, team + Team.taskMutex);
    finish(words, team, record);
    unlock(thread, team + Team.taskMutex);
  }

  private run(task: ActiveTask, node: Task, args: ArrayLike<number>, first: number): void {
    const { thread } = this;
    const { member, observer } = thread;
    const { task: suspended, loop, controls } = member;
    const isDiscarded = controls.cancellation && isCancelled(thread, task.group);
    if (this.words[Run.ending] !== 0) thread.abortAt(node.at);
    this.words[thread.block + ThreadWord.taskDepth]++;
    member.task = task;
    member.loop = undefined;
    member.open.push({ name: 'TASK', at: node.at });
    observer?.event({ kind: 'task-begin', task: task.id, node });
    if (!isDiscarded) this.invoke(node.procedure, args, first);
    observer?.event({ kind: 'task-end', task: task.id, node });
    member.open.pop();
    this.words[thread.block + ThreadWord.taskDepth]--;
    member.task = suspended;
    member.loop = loop;
    member.controls = controls;
  }

  /** In a seeded run, another thread may come to take the next task. */
  private step(at: Site): void {
    this.thread.observer?.accesses?.step(at, Operation.service, 0, 0);
  }

  /** Runs one descendant of the current task, if one is ready. */
  runOne(): void {
    const { thread } = this;
    const { team, task } = thread.member;
    if (!hasDeferred(thread)) return;
    lock(thread, team + Team.taskMutex);
    const record = take(thread, task.record);
    unlock(thread, team + Team.taskMutex);
    if (record !== 0) this.runRecorded(record);
  }
}

function dependenceAt({ args }: Task, index: number): number {
  return Operand.args + args.length + 2 * index;
}

/** Whether the current task may have children that have not finished. */
export function hasDeferred({ words, block, member }: Thread): boolean {
  return member.task.record !== 0 && words[block + ThreadWord.unknownTasks] === 0;
}
