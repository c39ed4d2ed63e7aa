/** Typed statements. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Constant, Designator, Expression, IntrinsicCall } from './expressions.js';
import type { InquireLength, IoStatement } from './io.js';
import type { OpenMpStatement } from './openmp.js';
import type { Call } from './procedures.js';
import type { StorageStatement } from './storage-statements.js';

/** Unique in its program unit. EXIT and CYCLE jump to labels that are made for them. */
export type Label = number;

/** The user's labels keep their numbers, which have at most five digits. */
export const FIRST_MADE_LABEL = 100_000;

/** Every label is below this. */
export const LABEL_LIMIT = 2 ** 27;

/** The value has the target's type, or extends it, and its rank or none. An allocatable is made to fit. */
export interface Assignment {
  kind: 'assignment';
  target: Designator;
  value: Expression;
  at: Place;
}

export interface Jump {
  label: Label;
  at: Place;
}

export interface ArithmeticIf {
  kind: 'arithmeticIf';
  value: Expression;
  negative: Jump;
  zero: Jump;
  positive: Jump;
}

/** `variable` holds the number of a label. */
export interface AssignedGoto {
  kind: 'assignedGoto';
  variable: Expression;
  name: string;
  targets: Label[];
  at: Place;
}

export interface IfBranch {
  /** That of an ELSE IF or ELSE line. */
  label?: Label;
  /** Absent from ELSE. */
  condition?: Expression;
  body: Statement[];
  at: Place;
}

/** The bounds have the variable's type. */
export interface LoopControl {
  variable: Designator;
  start: Expression;
  end: Expression;
  step: Expression;
  at: Place;
}

/** A single value is both `low` and `high`. */
export interface CaseRange {
  low?: Constant;
  high?: Constant;
}

export interface SelectCase {
  kind: 'select';
  selector: Expression;
  /** CASE DEFAULT has no ranges. */
  cases: { ranges?: CaseRange[]; body: Statement[]; at: Place }[];
  at: Place;
}

export interface CallStatement {
  kind: 'call';
  call: Call;
  alternateReturns: Label[];
}

export interface Halt {
  kind: 'stop' | 'errorStop' | 'pause';
  /** INTEGER or CHARACTER. */
  code?: Expression;
  /** Whether it prints nothing. */
  quiet?: Expression;
  at: Place;
}

/** A jump may go into a DO or an IF, as old code does, but not into or out of an OpenMP construct. */
export type Statement =
  | Assignment
  | { kind: 'label'; label: Label }
  | ({ kind: 'goto' } & Jump)
  | { kind: 'computedGoto'; index: Expression; targets: Label[]; at: Place }
  | AssignedGoto
  | ArithmeticIf
  | { kind: 'if'; branches: IfBranch[] }
  | { kind: 'do'; control: LoopControl; body: Statement[] }
  | { kind: 'while'; condition: Expression; body: Statement[]; at: Place }
  | SelectCase
  | CallStatement
  | ({ kind: 'intrinsic' } & IntrinsicCall)
  | { kind: 'return'; alternate?: Expression }
  | Halt
  | IoStatement
  | InquireLength
  | StorageStatement
  | OpenMpStatement;
