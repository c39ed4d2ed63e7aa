/** Program units, the procedures that they define, and calls. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Binding, Expression } from './expressions.js';
import type { Label, Statement } from './statements.js';
import type { Type } from './types.js';
import type { StorageBlock, Variable } from './variables.js';

export interface Program {
  main: ProgramUnit;
  /** The main program and the subprograms, in source order. */
  units: ProgramUnit[];
  commonBlocks: StorageBlock[];
  /** The numbers of arguments with which dummy procedures are called. */
  indirectArities: number[];
}

export interface ProgramUnit {
  kind: 'program' | 'subroutine' | 'function' | 'blockData';
  name: string;
  /** That of its heading, and one for each ENTRY statement. */
  procedures: Procedure[];
  body: Statement[];
  at: Place;
  end: Place;
}

export interface Procedure {
  kind: 'procedure';
  name: string;
  unit: ProgramUnit;
  /** Without the asterisks of alternate returns. */
  dummies: Dummy[];
  alternateReturns: number;
  result?: FunctionResult;
  /** Where an ENTRY begins. */
  label?: Label;
  at: Place;
}

export interface FunctionResult {
  type: Type;
  /** Of a CHARACTER result, if it is constant. */
  length?: number;
  variable?: Variable;
}

/** The characteristics of a dummy argument, and what the whole program does with it. */
export interface Dummy {
  name: string;
  isProcedure: boolean;
  type?: Type;
  rank: number;
  /** Whether it is CHARACTER*(*). */
  assumesLength: boolean;
  /** Bytes, if its length and bounds are constants. */
  size?: number;
  /** Its own unit does more with it than pass it on. */
  used: boolean;
  /** Its own unit, or one that it is passed on to, reads or writes it. */
  accessed: boolean;
  /** Its own unit, or one that it is passed on to, may reach past the end of the actual argument. */
  mayOverrun: boolean;
  /** Some call or ENTRY leaves it out. */
  mayBeAbsent: boolean;
  /** A scalar that may be given an element outside its array's bounds, which only a use is a fault of. */
  mayBeOutside: boolean;
  at: Place;
}

/** An intrinsic function as an actual argument: `value` is a reference to it with `dummies`. */
export interface PassedIntrinsic {
  kind: 'intrinsic';
  name: string;
  dummies: Binding[];
  value: Expression;
  at: Place;
}

export interface ProcedureArgument {
  op: 'procedure';
  procedure: Procedure | Variable | PassedIntrinsic;
  /** Of the result of a CHARACTER function, as the caller declares it. */
  length?: number;
  at: Place;
}

export type Actual = Expression | ProcedureArgument;

/** A call of a procedure of the user's. There may be more or fewer arguments than it has dummies. */
export interface Call {
  callee: Procedure | Variable;
  args: Actual[];
  /** A mismatch that compilers let through, with which the call cannot be made. */
  fault?: { message: string; help: string };
  at: Place;
}

/** The dummy argument that an actual argument is, if it is all of one. */
export function passedDummy(actual: Actual): Dummy | undefined {
  if (actual.op === 'designator')
    return actual.path.length === 0 ? actual.variable.dummy : undefined;
  if (actual.op !== 'procedure' || actual.procedure.kind !== 'variable') return undefined;
  return actual.procedure.dummy;
}
