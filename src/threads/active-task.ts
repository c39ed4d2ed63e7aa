/** A task that a thread has begun. It never moves to another thread, even if it is UNTIED. */

import { MAX_THREADS } from '../runtime/layout.js';
import type { Dependences } from './dependences.js';

/** Unique in the run. */
export function taskId(serial: number, creator: number): number {
  return (serial >>> 0) * MAX_THREADS + creator + 1;
}

export class ActiveTask {
  /** Those of its children, once one has a DEPEND clause. */
  dependences: Dependences | undefined = undefined;
  /** The original of each of its copies that other tasks may reduce into, by the copy's address. */
  originals: Map<number, number> | undefined = undefined;

  constructor(
    /** How many tasks its creator had generated with it, and the id of that thread; -1 if it is implicit. */
    private readonly serial: number,
    private readonly creator: number,
    /** Its TaskRecord; 0 while it needs none. */
    public record: number,
    /** Its parent, if it has no record from the start. */
    readonly parent: ActiveTask | undefined,
    /** The record of the innermost TASKGROUP that it is in, or 0. */
    public group: number,
    /** Whether all its descendants run where they are generated. */
    readonly final: boolean,
  ) {}

  /** 0 for an implicit task. */
  get id(): number {
    return taskId(this.serial, this.creator);
  }
}
