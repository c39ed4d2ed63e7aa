/** The statements that are not executed. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { EnumDefinition, TypeDefinition } from './derived-types.js';
import type { Colon, Expression, Label, ListItem, Name, Star } from './expressions.js';
import type { OmpDeclaration } from './openmp.js';
import type {
  Access,
  AccessStatement,
  ImportStatement,
  InterfaceBlock,
  ProcedureStatement,
  UseStatement,
} from './units.js';

export interface StatementBase {
  label?: Label;
  at: Place;
}

/** `TYPE(INTEGER)` is INTEGER. */
export interface IntrinsicTypeSpec {
  base:
    | ('integer' | 'real' | 'complex' | 'logical' | 'character')
    | ('doublePrecision' | 'doubleComplex' | 'byte');
  /** The n of `*n`: bytes for a number (16 in COMPLEX*16). For CHARACTER, also `(n)`, `(LEN=n)`. */
  length?: Length;
  /** The k of `(k)` or `(KIND=k)`: 8 in COMPLEX(8). */
  kindParameter?: Expression;
  at: Place;
}

/** `TYPE(T)`, `CLASS(T)` or `CLASS(*)`. A bare name, as in `ALLOCATE(T :: X)`, has the base `type`. */
export interface DerivedTypeSpec {
  base: 'type' | 'class';
  name: Name | Star;
  at: Place;
}

export type TypeSpec = IntrinsicTypeSpec | DerivedTypeSpec;

export type Length = Expression | Star | Colon;

/** The upper bound is a Colon in `(:)` and `(0:)`, and a Star for an assumed size or an implied shape. */
export interface Dimension {
  lower?: Expression;
  upper: Expression | Star | Colon;
}

/** `3*0.0`. The value is a constant, perhaps signed, a name, `NULL()` or a structure constructor. */
export interface DataValue {
  /** An integer constant, or a named constant or a part of one. */
  repeat?: Expression;
  value: Expression;
}

/** `A(10)*8`, with `= value` or `/values/` in a type statement. */
export interface Entity {
  name: Name;
  dimensions?: Dimension[];
  length?: Length;
  /** `= value` */
  initial?: Expression;
  /** `=> NULL()` or `=> target` */
  initialTarget?: Expression;
  /** `/values/` */
  data?: DataValue[];
  at: Place;
}

/** `BIND(C, NAME=name)` */
export interface BindAttribute {
  kind: 'bind';
  name?: Expression;
  at: Place;
}

/** `PASS`, `PASS(dummy)` or `NOPASS`, of a binding or a procedure component. */
export interface PassAttribute {
  kind: 'pass' | 'nopass';
  dummy?: Name;
  at: Place;
}

/** The attributes whose statement is an ObjectAttributeStatement. */
export type ObjectAttribute =
  | ('allocatable' | 'pointer' | 'target' | 'contiguous')
  | ('optional' | 'value' | 'protected' | 'asynchronous' | 'automatic');

/** No statement has one kind twice. Whether they suit each other is not checked here. */
export type Attribute =
  | { kind: 'parameter' | 'save' | 'external' | 'intrinsic' | 'volatile'; at: Place }
  | { kind: ObjectAttribute | Access; at: Place }
  | BindAttribute
  | PassAttribute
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

/** Also `IMPLICIT NONE (TYPE)`. */
export interface ImplicitNone extends StatementBase {
  kind: 'implicitNone';
}

/** `IMPLICIT NONE (EXTERNAL)`. With `(TYPE, EXTERNAL)`, an ImplicitNone comes before it. */
export interface ImplicitNoneExternal extends StatementBase {
  kind: 'implicitNoneExternal';
}

/** Also STATIC. */
export interface SaveStatement extends StatementBase {
  kind: 'save';
  /** Empty for a bare SAVE. */
  items: (Name | CommonName)[];
}

export interface AttributeStatement extends StatementBase {
  kind: 'external' | 'intrinsic' | 'volatile';
  names: Name[];
}

/** `ALLOCATABLE :: A(:), B`, `OPTIONAL X` and their like. */
export interface ObjectAttributeStatement extends StatementBase {
  kind: 'attribute';
  attribute: { kind: ObjectAttribute; at: Place };
  /** They have only a name and dimensions. */
  entities: Entity[];
}

/** `POINTER (P, X(N))` */
export interface CrayPointerStatement extends StatementBase {
  kind: 'crayPointer';
  pairs: { pointer: Name; pointee: Entity }[];
}

export interface BindStatement extends StatementBase {
  kind: 'bind';
  name?: Expression;
  items: (Name | CommonName)[];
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

/** An INCLUDE of `omp_lib.h` or `omp_lib_kinds.h`. */
export interface UseOmpLib extends StatementBase {
  kind: 'useOmpLib';
}

export interface FormatStatement extends StatementBase {
  kind: 'format';
  /** From `(` to `)`, a character for each byte; blanks are kept only in strings and Holleriths. */
  text: string;
  /** Those between `<` and `>` in the text, in order. */
  expressions?: Expression[];
}

export interface EntryStatement extends StatementBase {
  kind: 'entry';
  name: Name;
  dummies: (Name | Star)[];
  result?: Name;
  bind?: BindAttribute;
}

export type Declaration =
  | TypeStatement
  | DimensionStatement
  | CommonStatement
  | EquivalenceStatement
  | ParameterStatement
  | ImplicitStatement
  | ImplicitNone
  | ImplicitNoneExternal
  | SaveStatement
  | AttributeStatement
  | ObjectAttributeStatement
  | BindStatement
  | CrayPointerStatement
  | AccessStatement
  | IntentStatement
  | DataStatement
  | NamelistStatement
  | UseStatement
  | UseOmpLib
  | ImportStatement
  | InterfaceBlock
  | ProcedureStatement
  | TypeDefinition
  | EnumDefinition
  | FormatStatement
  | EntryStatement
  | OmpDeclaration;
