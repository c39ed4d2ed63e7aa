/** Program units and the statements that are not executed. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Expression, Label, ListItem, Name, Star } from './expressions.js';
import type { ThreadPrivate } from './openmp.js';
import type { Marker, Statement } from './statements.js';

export interface StatementBase {
  label?: Label;
  at: Place;
}

export interface TypeSpec {
  base:
    | ('integer' | 'real' | 'complex' | 'logical' | 'character')
    | ('doublePrecision' | 'doubleComplex' | 'byte');
  /** The n of `*n`: bytes for a number (16 in COMPLEX*16). For CHARACTER, also `(n)`, `(LEN=n)`. */
  length?: Expression | Star;
  /** The k of `(k)` or `(KIND=k)`: 8 in COMPLEX(8). */
  kindParameter?: Expression;
  at: Place;
}

export interface Dimension {
  lower?: Expression;
  upper: Expression | Star;
}

/** `3*0.0`. The value is a constant, perhaps signed, or a name. */
export interface DataValue {
  /** An integer constant or a name. */
  repeat?: Expression;
  value: Expression;
}

/** `A(10)*8`, with `= value` or `/values/` in a type statement. */
export interface Entity {
  name: Name;
  dimensions?: Dimension[];
  length?: Expression | Star;
  /** `= value` */
  initial?: Expression;
  /** `/values/`. `= (/ 1, 2 /)` is an array constructor, which is refused. */
  data?: DataValue[];
  at: Place;
}

export type Attribute =
  | { kind: 'parameter' | 'save' | 'external' | 'intrinsic' | 'volatile'; at: Place }
  | { kind: 'dimension'; dimensions: Dimension[]; at: Place }
  | { kind: 'intent'; intent: Intent; at: Place };

export type Intent = 'IN' | 'OUT' | 'INOUT';

export interface TypeStatement extends StatementBase {
  kind: 'type';
  type: TypeSpec;
  attributes: Attribute[];
  entities: Entity[];
}

export interface DimensionStatement extends StatementBase {
  kind: 'dimension';
  entities: Entity[];
}

/** `/NAME/` in a list; the name of blank COMMON is empty. */
export interface CommonName {
  kind: 'commonName';
  name: string;
  at: Place;
}

export interface CommonStatement extends StatementBase {
  kind: 'common';
  blocks: { name: CommonName; entities: Entity[] }[];
}

export interface EquivalenceStatement extends StatementBase {
  kind: 'equivalence';
  /** Each member is a Designator. */
  sets: Expression[][];
}

export interface ParameterStatement extends StatementBase {
  kind: 'parameter';
  definitions: { name: Name; value: Expression }[];
}

export interface ImplicitStatement extends StatementBase {
  kind: 'implicit';
  /** Letters are `A` to `Z`, or `$`; `first` is not after `last`. */
  rules: { type: TypeSpec; letters: { first: string; last: string; at: Place }[] }[];
}

export interface ImplicitNone extends StatementBase {
  kind: 'implicitNone';
}

export interface SaveStatement extends StatementBase {
  kind: 'save';
  /** Empty for a bare SAVE. */
  items: (Name | CommonName)[];
}

export interface AttributeStatement extends StatementBase {
  kind: 'external' | 'intrinsic' | 'volatile';
  names: Name[];
}

export interface IntentStatement extends StatementBase {
  kind: 'intent';
  intent: Intent;
  names: Name[];
}

export interface DataStatement extends StatementBase {
  kind: 'data';
  sets: { objects: ListItem[]; values: DataValue[] }[];
}

export interface NamelistStatement extends StatementBase {
  kind: 'namelist';
  groups: { name: Name; members: Name[] }[];
}

/** `USE OMP_LIB`, `USE OMP_LIB_KINDS`, or an INCLUDE of their headers. ONLY lists are dropped. */
export interface UseOmpLib extends StatementBase {
  kind: 'useOmpLib';
}

export interface FormatStatement extends StatementBase {
  kind: 'format';
  /** From `(` to `)`, a character for each byte; blanks are kept only in strings and Holleriths. */
  text: string;
}

export interface EntryStatement extends StatementBase {
  kind: 'entry';
  name: Name;
  dummies: (Name | Star)[];
  result?: Name;
}

export type Declaration =
  | TypeStatement
  | DimensionStatement
  | CommonStatement
  | EquivalenceStatement
  | ParameterStatement
  | ImplicitStatement
  | ImplicitNone
  | SaveStatement
  | AttributeStatement
  | IntentStatement
  | DataStatement
  | NamelistStatement
  | UseOmpLib
  | FormatStatement
  | EntryStatement
  | ThreadPrivate;

export interface UnitHeader {
  kind: 'program' | 'subroutine' | 'function' | 'blockData';
  /** Absent from a main program without PROGRAM, and from an unnamed BLOCK DATA. */
  name?: Name;
  dummies: (Name | Star)[];
  /** The type before FUNCTION; it has the length of `FUNCTION F*8(X)`. */
  type?: TypeSpec;
  result?: Name;
  recursive: boolean;
  /** The header or, without one, the first statement. */
  at: Place;
}

export interface ProgramUnit extends UnitHeader {
  /** Declarations and executable statements in source order, which is not checked here. */
  body: Statement[];
  end: Marker;
  /** Present if an error was reported in this unit, so that parts of it are not in the tree. */
  damage?: Damage;
}

/** What is known of the missing parts, so that their absence is not reported as further errors. */
export interface Damage {
  /** The text of all that could not be read and may declare something; absent if that is unknown. */
  declarations?: string;
  /** The labels of all the unit's statements, in the tree or not; absent if that is unknown. */
  labels?: Set<number>;
}
