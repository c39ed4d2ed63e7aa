/** Typed input and output statements. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Designator, Expression } from './expressions.js';
import type { Jump, Label, LoopControl } from './statements.js';

export type IoVerb =
  | ('read' | 'write' | 'open' | 'close' | 'inquire')
  | ('rewind' | 'backspace' | 'endfile' | 'flush');

export type Specifier =
  /** INTEGER or CHARACTER. A format may also be an array of any type. `UNIT=*` is unit 5 or 6. */
  | { kind: 'value'; keyword: string; value: Expression }
  /** One that the statement defines. */
  | { kind: 'result'; keyword: string; variable: Designator }
  /** With `characters`, the file is so many bytes from the start of data of any type. */
  | { kind: 'internalFile'; file: Designator; characters?: Expression }
  /** Those between `<` and `>` in the format. */
  | { kind: 'formatExpressions'; values: Expression[] }
  | { kind: 'listDirected' }
  | { kind: 'namelist'; name: string; members: Designator[] }
  /** `variable` holds the number of one of these labels. */
  | { kind: 'assignedFormat'; variable: Expression; name: string; formats: Map<Label, string> };

export interface ImpliedDo {
  op: 'impliedDo';
  control: LoopControl;
  items: IoItem[];
}

/** Those of a READ are designators. */
export type IoItem = Expression | ImpliedDo;

export interface IoStatement {
  kind: 'io';
  verb: IoVerb;
  specifiers: Specifier[];
  items: IoItem[];
  /** IOSTAT= */
  status?: Designator;
  /** ERR=, END= and EOR= */
  handlers: ({ condition: 'error' | 'end' | 'endOfRecord' } & Jump)[];
  at: Place;
}

/** INQUIRE with IOLENGTH= */
export interface InquireLength {
  kind: 'inquireLength';
  variable: Designator;
  items: IoItem[];
  at: Place;
}
