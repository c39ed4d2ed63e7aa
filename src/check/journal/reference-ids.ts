/**
 * Numbers the references of a Program in the order of the source. The host and each worker do this
 * for their own copy, and so can speak of the same reference.
 */

import { sideTable } from '../../analysis/side-table.js';
import { usesOf } from '../../analysis/uses.js';
import type { Reference } from '../../program/expressions.js';
import type { Program } from '../../program/program.js';
import { eachStatement } from '../../program/tree.js';

/** The id of a constant, and of a reference that the Program does not hold. */
export const NO_ID = 0;

export class ReferenceIds {
  readonly all: ReadonlyMap<Reference, number>;
  /** By site, the reference that was last asked for. A Map is too slow to ask at every access. */
  private readonly recent: (Reference | undefined)[];
  private readonly recentIds: Int32Array;

  constructor({ procedures }: Program) {
    const all = (this.all = new Map<Reference, number>());
    let sites = 0;
    for (const { body } of procedures) {
      eachStatement(body, (node) => {
        for (const { reference } of usesOf(node)) {
          sites = Math.max(sites, reference.at + 1);
          if (!all.has(reference) && reference.variable.role !== 'constant')
            all.set(reference, all.size + 1);
        }
      });
    }
    this.recent = Array.from({ length: sites }, () => undefined);
    this.recentIds = new Int32Array(sites);
  }

  of(reference: Reference | undefined): number {
    if (reference === undefined) return NO_ID;
    const { at } = reference;
    if (this.recent[at] === reference) return this.recentIds[at];
    const id = this.all.get(reference);
    if (id === undefined) return NO_ID;
    this.recent[at] = reference;
    return (this.recentIds[at] = id);
  }
}

export const referenceIdsOf = sideTable((program: Program) => new ReferenceIds(program));
