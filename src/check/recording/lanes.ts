/**
 * The iterations of a SIMD or LOOP construct, which one thread runs in order here, but which a compiler
 * may overlap. This finds the pairs of references through which one depends on another.
 */

import { mayBeShared } from '../../analysis/alias.js';
import { sideTable } from '../../analysis/side-table.js';
import { usesOf } from '../../analysis/uses.js';
import type { Reference } from '../../program/expressions.js';
import type { Program, Site, Variable } from '../../program/program.js';
import { eachStatement } from '../../program/tree.js';
import { LaneOrder } from '../journal/journal.js';

/** So many places are remembered at once. Lanes that overlap are near each other. */
const MOST_PLACES = 2 ** 14;

interface LaneAccess {
  id: number;
  lane: number;
  /** The reference with which that lane first did so. */
  first: number;
}

export interface LaneConflict {
  /** The reference of the earlier lane. */
  earlier: number;
  order: LaneOrder;
  distance: number;
}

function isCommonToLanes({ name, sharing }: Variable): boolean {
  return name !== '' && (sharing?.attribute ?? 'shared') === 'shared';
}

/** The variables that such loops set, which must be watched even if no other thread can reach them. */
export const laneVariablesOf = sideTable(({ procedures }: Program): ReadonlySet<Variable> => {
  const found = new Set<Variable>();
  for (const { body } of procedures) {
    eachStatement(body, (node, around) => {
      if (!around.some((it) => it.kind === 'do' && it.concurrent?.construct === 'simd')) return;
      for (const { use, reference } of usesOf(node))
        if (use === 'write' && isCommonToLanes(reference.variable)) found.add(reference.variable);
    });
  }
  return found;
});

export class Lanes {
  private lane = -1;
  private readonly writes = new Map<number, LaneAccess>();
  /** A read of what the same lane has written is one of scratch storage, and is left out. */
  private readonly reads = new Map<number, LaneAccess>();

  constructor(
    /** How many frames deep the loop is. */
    private readonly depth: number,
    private readonly safeLength: number,
    readonly at: Site,
    readonly outer: Lanes | undefined,
  ) {}

  next(): void {
    this.lane++;
    if (this.writes.size + this.reads.size < MOST_PLACES) return;
    this.writes.clear();
    this.reads.clear();
  }

  access(
    writes: boolean,
    address: number,
    { variable }: Reference,
    id: number,
    depth: number,
  ): LaneConflict | undefined {
    const isArray = variable.dimensions.length > 0;
    // A procedure's scalar argument may be a private copy, which each lane would have.
    const isWatched = depth === this.depth || (isArray && mayBeShared(variable));
    if (!isWatched || !isCommonToLanes(variable)) return undefined;
    const { lane } = this;
    const written = this.writes.get(address);
    if (!writes) {
      if (written?.lane === lane) return undefined;
      this.reads.set(address, { id, lane, first: id });
      return this.conflict(written, LaneOrder.readAfterWrite);
    }
    this.writes.set(address, { id, lane, first: written?.lane === lane ? written.first : id });
    // A place that each lane sets first with the same statement is scratch storage.
    const overwrites = isArray && written?.first !== id;
    return (
      this.conflict(this.reads.get(address), LaneOrder.writeAfterRead) ??
      (overwrites ? this.conflict(written, LaneOrder.writeAfterWrite) : undefined)
    );
  }

  private conflict(other: LaneAccess | undefined, order: LaneOrder): LaneConflict | undefined {
    const distance = this.lane - (other?.lane ?? this.lane);
    const overlaps = other !== undefined && distance > 0 && distance < this.safeLength;
    return overlaps ? { earlier: other.id, order, distance } : undefined;
  }
}
