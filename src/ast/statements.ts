/** Executable statements, with blocks nested. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Declaration, StatementBase, TypeSpec } from './declarations.js';
import type {
  Argument,
  Component,
  Designator,
  Expression,
  Label,
  ListItem,
  LoopControl,
  Name,
  Range,
  Star,
} from './expressions.js';
import type { OmpStatement } from './openmp.js';

/** A line that only closes or divides a block. */
export interface Marker {
  label?: Label;
  at: Place;
}

/** Also a statement function: only the declarations tell them apart. */
export interface Assignment extends StatementBase {
  kind: 'assignment';
  target: Designator;
  value: Expression;
}

/** `P => T`. The bounds of `P(0:) => T` and `P(1:N,1:2) => T` are not part of `pointer`. */
export interface PointerAssignment extends StatementBase {
  kind: 'pointerAssignment';
  pointer: Name | Component;
  /** All have an upper bound, or none has. */
  bounds?: { lower: Expression; upper?: Expression }[];
  target: Expression;
}

/** `A(0:N)` or `X(I)%A(N)`. The bounds are not part of `object`. */
export interface Allocation {
  object: Name | Component;
  bounds?: { lower?: Expression; upper: Expression }[];
  at: Place;
}

export interface Allocate extends StatementBase {
  kind: 'allocate';
  /** At most one of `type`, `source` and `mold` is present. */
  type?: TypeSpec;
  allocations: Allocation[];
  stat?: Expression;
  errmsg?: Expression;
  source?: Expression;
  mold?: Expression;
}

export interface Deallocate extends StatementBase {
  kind: 'deallocate';
  objects: (Name | Component)[];
  stat?: Expression;
  errmsg?: Expression;
}

export interface Nullify extends StatementBase {
  kind: 'nullify';
  objects: (Name | Component)[];
}

/** `ASSIGN 10 TO K` */
export interface AssignLabel extends StatementBase {
  kind: 'assign';
  target: Label;
  variable: Name;
}

export interface Continue extends StatementBase {
  kind: 'continue';
}

export interface Goto extends StatementBase {
  kind: 'goto';
  target: Label;
}

export interface ComputedGoto extends StatementBase {
  kind: 'computedGoto';
  targets: Label[];
  index: Expression;
}

export interface AssignedGoto extends StatementBase {
  kind: 'assignedGoto';
  variable: Name;
  /** Empty when the statement has no list. */
  targets: Label[];
}

export interface ArithmeticIf extends StatementBase {
  kind: 'arithmeticIf';
  value: Expression;
  negative: Label;
  zero: Label;
  positive: Label;
}

export interface LogicalIf extends StatementBase {
  kind: 'logicalIf';
  condition: Expression;
  statement: Action;
}

export interface Call extends StatementBase {
  kind: 'call';
  /** The `A(I)` of `CALL A(I)%NAME(X)`. */
  parent?: Component['parent'];
  name: Name;
  arguments: Argument[];
}

export interface Return extends StatementBase {
  kind: 'return';
  alternate?: Expression;
}

export interface Halt extends StatementBase {
  kind: 'stop' | 'errorStop' | 'pause';
  code?: Expression;
  /** QUIET= */
  quiet?: Expression;
}

export interface LoopJump extends StatementBase {
  kind: 'exit' | 'cycle';
  constructName?: Name;
}

/** A label, as in `FMT=10` or `ERR=20`, is an integer constant. A bare READONLY or SHARED is `.TRUE.` */
export interface IoSpecifier {
  /** As written, and not checked. One given by position is `UNIT`, or `FMT` (even a namelist). */
  keyword: string;
  value: Expression | Star;
  at: Place;
}

/**
 * The short forms are spelt out: `PRINT F` and `TYPE F` are `WRITE (UNIT=*, FMT=F)`, `READ F` and
 * `ACCEPT F` are `READ (UNIT=*, FMT=F)`, and `REWIND U` is `REWIND (UNIT=U)`.
 */
export interface IoStatement extends StatementBase {
  kind: 'io';
  verb:
    | ('read' | 'write' | 'open' | 'close' | 'inquire')
    | ('rewind' | 'backspace' | 'endfile' | 'flush' | 'wait');
  specifiers: IoSpecifier[];
  items: ListItem[];
  /** Of ENCODE and DECODE, which are WRITE and READ: how many characters of the unit are the record. */
  characters?: Expression;
  /** Those between `<` and `>` in a format that is a character constant. */
  formatExpressions?: Expression[];
}

/** Stands for a statement whose error has been reported. */
export interface Invalid extends StatementBase {
  kind: 'invalid';
}

/** What a logical IF may hold. */
export type Action =
  | Assignment
  | PointerAssignment
  | Allocate
  | Deallocate
  | Nullify
  | Where
  | Forall
  | AssignLabel
  | Continue
  | Goto
  | ComputedGoto
  | AssignedGoto
  | ArithmeticIf
  | Call
  | Return
  | Halt
  | LoopJump
  | IoStatement;

/** `at` is the IF, ELSE IF or ELSE line. The label of the IF line is on the IfBlock. */
export interface IfBranch extends Marker {
  /** Absent from ELSE. */
  condition?: Expression;
  body: Statement[];
}

export interface IfBlock extends StatementBase {
  kind: 'if';
  constructName?: Name;
  branches: IfBranch[];
  end: Marker;
}

/** `(INTEGER :: I = 1:N, J = 1:M:2, mask)` */
export interface ConcurrentHeader {
  type?: TypeSpec;
  indices: LoopControl[];
  mask?: Expression;
}

export type DoControl =
  | ({ kind: 'concurrent' } & ConcurrentHeader)
  | ({ kind: 'counted' } & LoopControl)
  | { kind: 'while'; condition: Expression }
  | { kind: 'forever' };

/**
 * The terminal statement of a labelled DO is the last of its body, with its label. When loops share
 * one, it is in the innermost, and each outer loop has the next inner one last in its body.
 */
export interface DoLoop extends StatementBase {
  kind: 'do';
  constructName?: Name;
  control: DoControl;
  /** The 10 of `DO 10`. */
  terminal?: Label;
  body: Statement[];
  /** END DO, whose label belongs inside the loop, or else the terminal statement, without label. */
  end: Marker;
}

export interface CaseBlock extends Marker {
  /** Absent from CASE DEFAULT. */
  values?: (Expression | Range)[];
  body: Statement[];
}

export interface SelectCase extends StatementBase {
  kind: 'select';
  constructName?: Name;
  selector: Expression;
  cases: CaseBlock[];
  end: Marker;
}

export interface TypeGuard extends Marker {
  /** The base is `class` in CLASS IS. Absent from CLASS DEFAULT. */
  type?: TypeSpec;
  body: Statement[];
}

export interface SelectType extends StatementBase {
  kind: 'selectType';
  constructName?: Name;
  /** The name of `name => selector` or, without one, the selector itself. */
  name: Name;
  selector: Expression;
  cases: TypeGuard[];
  end: Marker;
}

export interface WhereBranch extends Marker {
  /** Absent from a plain ELSEWHERE. */
  mask?: Expression;
  body: (Assignment | Where)[];
}

/** The WHERE statement is the construct with one branch and one assignment. */
export interface Where extends StatementBase {
  kind: 'where';
  constructName?: Name;
  branches: WhereBranch[];
  /** Absent from the statement. */
  end?: Marker;
}

/** The FORALL statement is the construct with one assignment. */
export interface Forall extends StatementBase, ConcurrentHeader {
  kind: 'forall';
  constructName?: Name;
  body: (Assignment | PointerAssignment | Where | Forall)[];
  /** Absent from the statement. */
  end?: Marker;
}

export interface Associate extends StatementBase {
  kind: 'associate';
  constructName?: Name;
  associations: { name: Name; selector: Expression }[];
  body: Statement[];
  end: Marker;
}

export interface BlockConstruct extends StatementBase {
  kind: 'block';
  constructName?: Name;
  /** Its declarations and its executable statements, as in a program unit. */
  body: Statement[];
  end: Marker;
}

export type Executable =
  | (Action | LogicalIf | IfBlock | DoLoop | SelectCase)
  | (SelectType | Associate | BlockConstruct | OmpStatement);

export type Statement = Declaration | Executable | Invalid;
