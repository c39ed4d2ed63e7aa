/** Executable statements, with blocks nested. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Declaration, StatementBase } from './declarations.js';
import type {
  Argument,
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
}

export interface LoopJump extends StatementBase {
  kind: 'exit' | 'cycle';
  constructName?: Name;
}

/** A label, as in `FMT=10` or `ERR=20`, is an integer constant. */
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
    | ('rewind' | 'backspace' | 'endfile' | 'flush');
  specifiers: IoSpecifier[];
  items: ListItem[];
}

/** Stands for a statement whose error has been reported. */
export interface Invalid extends StatementBase {
  kind: 'invalid';
}

/** What a logical IF may hold. */
export type Action =
  | Assignment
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

export type DoControl =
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

export type Executable = Action | LogicalIf | IfBlock | DoLoop | SelectCase | OmpStatement;

export type Statement = Declaration | Executable | Invalid;
