/**
 * What a FLUSH or an ATOMIC orders, by its memory-order clause. `check` and relaxed memory both go
 * by this. A plain run makes every one a full fence, which is more than any promises.
 */

import type { MemoryOrder } from '../program/statements.js';

/**
 * A release and an acquire order two threads only together, and only through an ATOMIC variable:
 * one thread releases and then writes it, and the other reads what it wrote and then acquires.
 */
export interface Ordering {
  /** What the thread did before is ordered before its ATOMIC writes from here on. */
  readonly releases: boolean;
  /** What the thread does afterwards is ordered after its ATOMIC reads up to here. */
  readonly acquires: boolean;
  /** It is also a strong flush of all that other threads can reach, as a bare FLUSH is. */
  readonly isStrong: boolean;
}

const NONE: Ordering = { releases: false, acquires: false, isStrong: false };
const RELEASE: Ordering = { ...NONE, releases: true };
const ACQUIRE: Ordering = { ...NONE, acquires: true };
const BOTH: Ordering = { ...RELEASE, acquires: true };
const STRONG: Ordering = { ...BOTH, isStrong: true };

/** Of a FLUSH without a list. One with a list is a strong flush of that list, and no more. */
export function flushOrdering(order: MemoryOrder | undefined): Ordering {
  return order === 'release' ? RELEASE : order === 'acquire' ? ACQUIRE : STRONG;
}

/** The release comes just before the access, and the acquire just after it. */
export function atomicOrdering(node: {
  access: 'read' | 'write' | 'update';
  order?: MemoryOrder;
}): Ordering {
  const { access, order = 'relaxed' } = node;
  if (order === 'seq_cst') return STRONG;
  const releases = access !== 'read' && (order === 'release' || order === 'acq_rel');
  const acquires = access !== 'write' && (order === 'acquire' || order === 'acq_rel');
  return releases ? (acquires ? BOTH : RELEASE) : acquires ? ACQUIRE : NONE;
}
