/**
 * The iterations of a SIMD or LOOP construct, which one thread runs in order here, but which a compiler
 * may overlap. This finds the pairs of references through which one depends on another.
 */

import type { Reference } from '../../program/expressions.js';
import type { Site } from '../../program/program.js';

/** A loop is watched until it has touched this many places. */
const MOST_PLACES = 2 ** 14;

interface LaneAccess {
  id: number;
  lane: number;
}

export class Lanes {
  lane = -1;
  private readonly writes = new Map<number, LaneAccess>();
  /** A read of what the same lane has written is one of scratch storage, and is left out. */
  private readonly reads = new Map<number, LaneAccess>();

  constructor(
    /** How many frames deep the loop is. What it calls is not watched. */
    readonly depth: number,
    private readonly safeLength: number,
    readonly at: Site,
    readonly outer: Lanes | undefined,
  ) {}

  /** Yields the reference of an earlier lane that this access conflicts with. */
  access(
    writes: boolean,
    address: number,
    { variable }: Reference,
    id: number,
  ): { earlier: number; distance: number } | undefined {
    if (variable.name === '' || (variable.sharing?.attribute ?? 'shared') !== 'shared') return;
    if (this.writes.size + this.reads.size > MOST_PLACES) return;
    const { lane } = this;
    const other = (writes ? this.reads : this.writes).get(address);
    if (!writes && other?.lane === lane) return;
    (writes ? this.writes : this.reads).set(address, { id, lane });
    if (other === undefined || other.lane === lane || lane - other.lane >= this.safeLength) return;
    return { earlier: other.id, distance: lane - other.lane };
  }
}
