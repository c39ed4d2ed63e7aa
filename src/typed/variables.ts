/** Variables, and the storage that they are associated with. */

import type { Place } from '../diagnostics/diagnostic.js';
import { numberOf } from './constants.js';
import type { Expression } from './expressions.js';
import type { Dummy } from './procedures.js';
import type { Type } from './types.js';

/** `bytes`, laid down `repeat` times from `offset`. */
export interface InitialValue {
  offset: number;
  bytes: Uint8Array;
  repeat: number;
  /** The variable that is given it, and where. */
  name: string;
  at: Place;
}

/** The storage of a COMMON block, an EQUIVALENCE group, or one other variable of constant size. */
export interface StorageBlock {
  size: number;
  /** Whether there is one for the whole run, one for each thread, or one for each call. */
  lifetime: 'program' | 'thread' | 'call';
  /** The name of a COMMON block; empty for blank COMMON. */
  common?: string;
  /** Where two overlap, the earlier one holds. All else starts as zero. */
  initialValues: InitialValue[];
  at: Place;
}

export interface Placement {
  block: StorageBlock;
  offset: number;
}

/** The bounds are INTEGER, and are evaluated on entry to the procedure. */
export interface Dimension {
  lower: Expression;
  upper: Expression | '*';
}

/** A variable, or a dummy procedure. */
export interface Variable {
  kind: 'variable';
  name: string;
  type: Type;
  /** Of CHARACTER data. */
  length?: Expression | '*';
  /** Empty for a scalar. */
  dimensions: Dimension[];
  /** Bytes, if the length and the bounds are constants. */
  size?: number;
  /** Absent from a dummy argument, and from data whose size varies. */
  placement?: Placement;
  dummy?: Dummy;
  /** The other dummy arguments that its length and bounds are computed from. */
  sizedBy?: Variable[];
  isResult?: true;
  /** By SAVE or an initial value, and not by being in COMMON or the main program. */
  saved?: true;
  volatile?: true;
  at: Place;
}

export function isAssumedSize({ dimensions }: Variable): boolean {
  return dimensions.at(-1)?.upper === '*';
}

export function isThreadprivate({ placement }: Variable): boolean {
  return placement?.block.lifetime === 'thread';
}

/** How many whole numbers there are from `lower` to `upper`, if both are constants. */
export function extentOf({ lower, upper }: Dimension): number | undefined {
  const [first, last] = [numberOf(lower), numberOf(upper)];
  return first === undefined || last === undefined ? undefined : Math.max(last - first + 1, 0);
}
