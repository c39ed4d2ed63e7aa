/** The typed statements that create storage, associate names with it, or assign to arrays under control. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Designator, Expression } from './expressions.js';
import type { Assignment, CallStatement, LoopControl, Statement } from './statements.js';
import type { Type } from './types.js';
import type { Variable } from './variables.js';

/** NULLIFY is one too. */
export interface PointerAssignment {
  kind: 'pointerAssignment';
  pointer: Designator;
  /** A designator, NULL(), a procedure, or a function whose result is a pointer. */
  target: Expression;
  /** New lower bounds. With upper bounds too, the target's elements are remapped. */
  bounds?: { lower: Expression; upper?: Expression }[];
  at: Place;
}

/** STAT= and ERRMSG= */
export interface StatusVariables {
  status?: Designator;
  message?: Designator;
}

export interface Allocate extends StatusVariables {
  kind: 'allocate';
  /** An array without bounds takes those of `source`. */
  objects: { object: Designator; bounds: { lower: Expression; upper: Expression }[] }[];
  /** From a type specification. */
  type?: Type;
  length?: Expression;
  source?: Expression;
  /** `source` is MOLD=, so its value is not copied. */
  isMold?: true;
  at: Place;
}

export interface Deallocate extends StatusVariables {
  kind: 'deallocate';
  objects: Designator[];
  at: Place;
}

/** An associate name has no placement. In SELECT TYPE, its type is that of the guard. */
export interface Association {
  variable: Variable;
  selector: Expression;
}

/** BLOCK and ASSOCIATE; also the scope of a SELECT TYPE's name, or of the indexes of DO CONCURRENT. */
export interface Block {
  kind: 'block';
  associations: Association[];
  /** Those that exist only while it runs. */
  variables: Variable[];
  body: Statement[];
  at: Place;
}

/** A call here is an elemental defined assignment. */
export type MaskedStatement = Assignment | CallStatement | Where;

export interface Where {
  kind: 'where';
  /** A plain ELSEWHERE has no mask. */
  branches: { mask?: Expression; body: MaskedStatement[]; at: Place }[];
}

/** Its indexes are the variables of a Block around it. */
export interface Forall {
  kind: 'forall';
  loops: LoopControl[];
  mask?: Expression;
  body: (MaskedStatement | PointerAssignment | Forall)[];
  at: Place;
}

export type StorageStatement = PointerAssignment | Allocate | Deallocate | Block | Where | Forall;
