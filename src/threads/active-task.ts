/** A task that a thread has begun. It never moves to another thread, even if it is UNTIED. */

import type { Dependences } from './dependences.js';

export class ActiveTask {
  /** Those of its children, once one has a DEPEND clause. */
  dependences: Dependences | undefined = undefined;
  /** The original of each of its copies that other tasks may reduce into, by the copy's address. */
  originals: Map<number, number> | undefined = undefined;

  constructor(
    /** Unique in the run; 0 for an implicit task. */
    readonly id: number,
    /** Its TaskRecord; 0 while it needs none. */
    public record: number,
    /** Its parent, if it has no record from the start. */
    readonly parent: ActiveTask | undefined,
    /** The record of the innermost TASKGROUP that it is in, or 0. */
    public group: number,
    /** Whether all its descendants run where they are generated. */
    readonly final: boolean,
  ) {}
}
