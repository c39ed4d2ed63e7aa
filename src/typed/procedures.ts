/** Program units, the procedures that they define, and calls. */

import type { Diagnostic, Place } from '../diagnostics/diagnostic.js';
import type { DerivedType } from './derived-types.js';
import type { Binding, Expression, Shape } from './expressions.js';
import type { Label, Statement } from './statements.js';
import type { Type } from './types.js';
import type { Declaration, StorageBlock, Variable } from './variables.js';

export interface Program {
  main: ProgramUnit;
  /** The main program and the subprograms, those of modules and internal ones too. */
  units: ProgramUnit[];
  commonBlocks: StorageBlock[];
  derivedTypes: DerivedType[];
  /** The numbers of arguments with which dummy procedures and procedure pointers are called. */
  indirectArities: number[];
}

export interface ProgramUnit {
  kind: 'program' | 'subroutine' | 'function' | 'blockData';
  name: string;
  /** PURE, or ELEMENTAL and not IMPURE. */
  isPure: boolean;
  /** Whether it is declared so. */
  isRecursive: boolean;
  /** That of its heading, and one for each ENTRY statement. */
  procedures: Procedure[];
  /** Its dummies, results and locals. An unused one may be left out, unless INTENT(OUT) or FINAL acts on it. */
  variables: Variable[];
  /** The subprogram that contains it. The main program is none: what it shares is static. */
  host?: ProgramUnit;
  /** Its variables without static storage that its internal procedures use. */
  hostAssociated: Variable[];
  /** Its internal procedures that are actual arguments or the targets of pointers. */
  closures: Procedure[];
  body: Statement[];
  /** What ompf lacks in the statements of a module's procedure, which matters only if that can be reached. */
  refusals: Diagnostic[];
  at: Place;
  end: Place;
}

/** What a caller must know of a procedure. */
export interface Interface {
  name: string;
  /** Without the asterisks of alternate returns. */
  dummies: Dummy[];
  result?: FunctionResult;
  elemental?: true;
}

export interface Procedure extends Interface {
  kind: 'procedure';
  unit: ProgramUnit;
  alternateReturns: number;
  /** Where an ENTRY begins. */
  label?: Label;
  at: Place;
}

export interface FunctionResult extends Pick<Declaration, 'type' | 'polymorphic' | 'indirection'> {
  /** Of a CHARACTER result, if it is constant. */
  length?: number;
  /** Whether it is CHARACTER*(*). */
  assumesLength?: true;
  shape: Shape;
  variable?: Variable;
}

/** The characteristics of a dummy argument, and what the whole program does with it. */
export interface Dummy extends Pick<Declaration, 'polymorphic' | 'indirection'> {
  name: string;
  isProcedure: boolean;
  type?: Type;
  rank: number;
  /** Whether it is CHARACTER*(*). */
  assumesLength: boolean;
  assumesShape?: true;
  /** Of an assumed shape: the caller packs what has gaps. */
  contiguous?: true;
  optional?: true;
  /** VALUE */
  byValue?: true;
  intent?: 'IN' | 'OUT' | 'INOUT';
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
  /** Some call gives it a computed address, which may be that of nothing. Its LOC is then 0. */
  mayBeWild?: true;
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

/** A procedure that is known only at run time. */
export interface IndirectCallee {
  kind: 'indirect';
  /** A dummy procedure, or a procedure pointer. */
  value: Expression;
  /** If it is explicit. */
  interface?: Interface;
}

/** The procedure that the dynamic type of `object` binds to a name. */
export interface BoundCallee {
  kind: 'bound';
  /** A polymorphic object. Unless the binding is NOPASS, this very node is also an argument. */
  object: Expression;
  binding: string;
  interface: Interface;
}

/** A call of a procedure of the user's. There may be more or fewer arguments than it has dummies. */
export interface Call {
  callee: Procedure | IndirectCallee | BoundCallee;
  /** In the order of the dummies; undefined where an optional one is left out. */
  args: (Expression | undefined)[];
  /** A mismatch that compilers let through, with which the call cannot be made. */
  fault?: { message: string; help: string };
  at: Place;
}

/** The dummy argument that an actual argument is, if it is all of one. */
export function passedDummy(actual: Expression): Dummy | undefined {
  if (actual.op === 'designator')
    return actual.path.length === 0 ? actual.variable.dummy : undefined;
  if (actual.op !== 'procedure' || actual.procedure.kind !== 'variable') return undefined;
  return actual.procedure.dummy;
}
export function interfaceOf({ callee }: Call): Interface | undefined {
  return callee.kind === 'procedure' ? callee : callee.interface;
}

/** Such a reference stands for a variable: its pointer's target. */
export function yieldsPointer(value: Expression): boolean {
  return value.op === 'function' && interfaceOf(value.call)?.result?.indirection === 'pointer';
}

/** Whether a function or a constructor makes it, so that it ends once it has been used. */
export function isMadeValue(value: Expression): boolean {
  return value.op === 'structure' || (value.op === 'function' && !yieldsPointer(value));
}
