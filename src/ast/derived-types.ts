/** Definitions of derived types and of enumerations. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { PassAttribute, StatementBase, TypeStatement } from './declarations.js';
import type { Expression, Name } from './expressions.js';
import type { Access, GenericName, ProcedureStatement } from './units.js';

/** The fields of each map follow one another, and all the maps start at one place. */
export interface Union {
  kind: 'union';
  maps: Field[][];
  at: Place;
}

/** Any number of components may have the name `%FILL`. */
export type Field = TypeStatement | ProcedureStatement | Union;

/** Also DEC's `STRUCTURE /S/`, whose name is `/S/`, since a variable may be called S too. */
export interface TypeDefinition extends StatementBase {
  kind: 'typeDefinition';
  name: Name;
  access?: Access;
  extends?: Name;
  abstract: boolean;
  /** BIND(C) */
  bind: boolean;
  sequence: boolean;
  /** PRIVATE stands before the components. */
  privateComponents: boolean;
  components: Field[];
  /** PRIVATE stands after CONTAINS. */
  privateBindings: boolean;
  /** One for each name of a PROCEDURE or FINAL statement, and one for each GENERIC statement. */
  bindings: Binding[];
}

/** `PROCEDURE :: name => procedure`, or `PROCEDURE(interface), DEFERRED :: name`. */
export interface SpecificBinding {
  kind: 'specificBinding';
  name: Name;
  /** The procedure or, if the binding is deferred, its interface. Without either, the same as `name`. */
  procedure: Name;
  deferred: boolean;
  nonOverridable: boolean;
  pass?: PassAttribute;
  access?: Access;
  at: Place;
}

/** `GENERIC :: name => bindings` */
export interface GenericBinding {
  kind: 'genericBinding';
  name: GenericName;
  bindings: Name[];
  access?: Access;
  at: Place;
}

export interface FinalBinding {
  kind: 'finalBinding';
  procedure: Name;
  at: Place;
}

export type Binding = SpecificBinding | GenericBinding | FinalBinding;

export interface EnumDefinition extends StatementBase {
  kind: 'enum';
  enumerators: { name: Name; value?: Expression }[];
}
