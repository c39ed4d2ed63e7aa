/** Program units, and the statements by which they know each other. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Attribute, BindAttribute, Entity, StatementBase, TypeSpec } from './declarations.js';
import type { Name, Star } from './expressions.js';
import type { Marker, Statement } from './statements.js';

export interface UnitHeader {
  kind: 'program' | 'subroutine' | 'function' | 'blockData' | 'module';
  /** Absent from a main program without PROGRAM, and from an unnamed BLOCK DATA. */
  name?: Name;
  dummies: (Name | Star)[];
  /** The type before FUNCTION; it has the length of `FUNCTION F*8(X)`. */
  type?: TypeSpec;
  result?: Name;
  recursive: boolean;
  /** These three are as written: ELEMENTAL alone does not set `pure`. */
  pure?: true;
  impure?: true;
  elemental?: true;
  bind?: BindAttribute;
  /** The header or, without one, the first statement. */
  at: Place;
}

export interface ProgramUnit extends UnitHeader {
  /** Declarations and executable statements in source order, which is not checked here. */
  body: Statement[];
  /** The procedures after CONTAINS. An internal procedure has none. */
  contains: ProgramUnit[];
  end: Marker;
  /** Present if an error was reported in this unit or one inside it, so that parts of it are not in the tree. */
  damage?: Damage;
}

/** What is known of the missing parts, so that their absence is not reported as further errors. */
export interface Damage {
  /** The text of all that could not be read and may declare something; absent if that is unknown. */
  declarations?: string;
  /** The labels of all the unit's statements, in the tree or not; absent if that is unknown. */
  labels?: Set<number>;
}

/**
 * A name, or `OPERATOR(+)`, `OPERATOR(.EQ.)`, `OPERATOR(.CROSS.)` or `ASSIGNMENT(=)` as if it were one,
 * so that a scope holds them all alike. `generic-names.ts` spells them.
 */
export type GenericName = Name;

export interface UseStatement extends StatementBase {
  kind: 'use';
  module: Name;
  nature?: 'intrinsic' | 'nonIntrinsic';
  /** Whether the items are all that is taken. If not, they are all renames. */
  only: boolean;
  /** `local => original`. Without a rename, the two are the same. */
  items: { local: GenericName; original: GenericName }[];
}

export interface ImportStatement extends StatementBase {
  kind: 'import';
  /** Empty for a bare IMPORT. */
  names: Name[];
}

export interface AccessStatement extends StatementBase {
  kind: 'access';
  access: Access;
  /** Empty where it sets the module's default. */
  names: GenericName[];
}

export type Access = 'public' | 'private';

export interface InterfaceBlock extends StatementBase {
  kind: 'interface';
  abstract: boolean;
  /** Present if the interface is generic. */
  name?: GenericName;
  /** Subroutines and functions. */
  bodies: ProgramUnit[];
  /** Those of its MODULE PROCEDURE and PROCEDURE statements. */
  procedures: Name[];
}

/** `PROCEDURE(F), POINTER :: P => NULL()`, also as a component. */
export interface ProcedureStatement extends StatementBase {
  kind: 'procedure';
  /** The F of `PROCEDURE(F)`. */
  interface?: Name;
  /** The type of `PROCEDURE(REAL)`. `PROCEDURE()` has neither. */
  type?: TypeSpec;
  attributes: Attribute[];
  /** They have only a name and an `initialTarget`. */
  entities: Entity[];
}
