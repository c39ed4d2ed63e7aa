/**
 * A phase lasts from one barrier of the outermost team to the next. Nothing in one phase can race
 * with anything in another, so all that is known about threads and memory starts afresh with each.
 */

import { SIZE_OF, subscriptedName } from '../../program/program.js';
import type { Catalogue, Facts } from '../reading/catalogue.js';
import { cover, Ranges } from '../recording/ranges.js';
import { Evidence, type Conflict, type Access } from './evidence.js';
import type { Context } from './context.js';
import { Shadow } from './shadow.js';
import { Strands } from './strands.js';
import type { ThreadClock } from './thread-clock.js';

export class Phase {
  readonly evidence = new Evidence();
  readonly shadow = new Shadow();
  readonly contexts: Context[] = [];
  readonly strands: Strands;
  /** Whether some phase had to end early, so that tasks may have clocks of a past one. */
  isCutShort = false;
  /** By thread and reference: what the journal last said about the layout of an array. */
  private readonly shapes = new Map<number, Int32Array>();

  constructor(readonly catalogue: Catalogue) {
    this.strands = new Strands(this.contexts, catalogue.mayHaveFlags);
  }

  /** The strand with this component of the clocks. */
  thread(id: number): ThreadClock {
    return this.strands.all[id];
  }

  restart(): void {
    this.evidence.phases++;
    this.shadow.clear();
    this.contexts.length = 0;
    for (const thread of this.strands.all) thread.restart();
  }

  /** New storage has no past. A task has no pieces of work, to which its storage would matter. */
  takeStorage({ context: { member } }: ThreadClock, address: number, length: number): void {
    this.shadow.forget(address, length);
    if (member && !member.task) cover((member.storage ??= new Ranges()), address, address + length);
  }

  /** The same number for two accesses, in either order, as for any others by the same references. */
  pairKey(a: number, b: number): number {
    return Math.min(a, b) * this.catalogue.references.length + Math.max(a, b);
  }

  keyOf({ earlier, later }: Pick<Conflict, 'earlier' | 'later'>): number {
    return this.pairKey(earlier.facts.id, later.facts.id);
  }

  setShape(thread: number, id: number, shape: Int32Array): void {
    this.shapes.set(this.thread(thread).runner * this.catalogue.references.length + id, shape);
  }

  conflict(earlier: Access, later: Access, address: number): Conflict {
    return { earlier, later, element: this.elementAt(later.context.thread, later.facts, address) };
  }

  /** "A(3,7)", for an access that the thread has just made. */
  elementAt(thread: number, { id, reference }: Facts, address: number): string {
    const { variable } = reference;
    const shape = this.shapes.get(
      this.thread(thread).runner * this.catalogue.references.length + id,
    );
    if (shape === undefined) return variable.name;
    const subscripts: number[] = [];
    let offset = address - shape[0];
    for (let i = variable.dimensions.length - 1; i >= 0; i--) {
      const stride = shape[2 + 2 * i] || SIZE_OF[variable.type];
      const steps = Math.floor(offset / stride);
      subscripts.unshift(shape[1 + 2 * i] + steps);
      offset -= steps * stride;
    }
    return subscriptedName(variable, subscripts);
  }
}
