/** Variables, and the storage that they are associated with. */

import type { Place } from '../diagnostics/diagnostic.js';
import { numberOf } from './constants.js';
import type { DerivedType } from './derived-types.js';
import type { Expression } from './expressions.js';
import type { Dummy } from './procedures.js';
import type { Type } from './types.js';

/** `bytes`, laid down `repeat` times from `offset`. */
export interface InitialValue {
  offset: number;
  bytes: Uint8Array;
  repeat: number;
  /** It is a default value, or the blanks around a substring, and yields to any other. */
  isDefault?: true;
  /** The type whose defaults it is, if some of those are procedures. */
  withProcedures?: DerivedType;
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

/** The bounds are INTEGER, and are evaluated on entry to the procedure or BLOCK. */
export interface Dimension {
  /** Ignored where the shape is deferred. */
  lower: Expression;
  /** `:` is that of an assumed or deferred shape, or of an associate name. */
  upper: Expression | '*' | ':';
}

/** What a variable and a component have in common. */
export interface Declaration {
  name: string;
  type: Type;
  /** CLASS, and not TYPE. */
  polymorphic?: true;
  /** Of CHARACTER data. `:` is a deferred one, or that of an associate name. */
  length?: Expression | '*' | ':';
  /** Empty for a scalar. */
  dimensions: Dimension[];
  /** Its own storage is then a descriptor. A procedure pointer has none: its type is PROCEDURE. */
  indirection?: 'allocatable' | 'pointer';
  /** Bytes of its own storage, if that is a descriptor or its length and bounds are constants. */
  size?: number;
}

/** The bytes of a descriptor, which is aligned as an INTEGER and is all zeros when it is empty. */
export function descriptorSize(rank: number): number {
  return 12 + 12 * rank;
}

/** A variable, an associate name, a dummy procedure, or a named constant that has parts. */
export interface Variable extends Declaration {
  kind: 'variable';
  /** Absent from a dummy argument, an associate name, and data whose size varies. */
  placement?: Placement;
  dummy?: Dummy;
  /** It has no storage, and lies at this address, as the pointee of a Cray pointer does. */
  address?: Expression;
  /** The other dummy arguments that its length and bounds are computed from. */
  sizedBy?: Variable[];
  isResult?: true;
  /** By SAVE or an initial value, and not by being in COMMON or the main program. */
  saved?: true;
  volatile?: true;
  /** A pointer may be associated with it. */
  target?: true;
  /** DECLARE TARGET names it, so a TARGET region makes no copy of it. */
  isOnDevice?: true;
  /** A named constant: nothing writes it, and no clause need name it. */
  isConstant?: true;
  /** Other procedures may name it: it is a module's, or its host's internal procedures use it. */
  isGlobal?: true;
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
