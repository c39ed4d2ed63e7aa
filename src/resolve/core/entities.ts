/** What the declarations say about a name. A variable's symbol is made from that at its first use. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import type * as typed from '../../typed/tree.js';
import { INTEGER8, PROCEDURE, type Type } from '../../typed/types.js';
import type { EntryPoint, Mention, ScopingUnit } from './scope.js';

export interface DeclaredType {
  type: Type;
  /** CLASS, and not TYPE. */
  polymorphic?: true;
  /** Of a CHARACTER entity; 1 if absent. */
  length?: ast.Length;
}

/** That of a Cray pointer, until a declaration gives it another. */
export const ADDRESS_TYPE: DeclaredType = { type: INTEGER8 };

export interface Entity {
  name: string;
  /** Where it is declared, or else first used. */
  at: Place;
  /** The scope that declares it, whose implicit types it takes and in which its bounds are resolved. */
  owner: ScopingUnit;
  access?: ast.Access;
  declared?: DeclaredType;
  dimensions?: ast.Dimension[];
  /** The value of a PARAMETER. */
  constant?: typed.Constant;
  /** What a name of a statement's own scope stands for. */
  value?: typed.Expression;
  dummy?: typed.Dummy;
  intent?: ast.Intent;
  optional?: true;
  /** VALUE */
  byValue?: true;
  isResult?: true;
  indirection?: typed.Declaration['indirection'];
  target?: true;
  /** Only its module may change it. */
  protected?: true;
  saved?: true;
  /** AUTOMATIC: a bare SAVE does not cover it. */
  automatic?: true;
  /** The Cray pointer that holds its address. */
  pointer?: Entity;
  threadprivate?: true;
  isOnDevice?: true;
  volatile?: true;
  /** `called` is an external procedure that no EXTERNAL statement names. */
  procedure?: 'external' | 'intrinsic' | 'called';
  /** The explicit interface of a procedure or a procedure pointer. */
  interface?: EntryPoint;
  /** What that is: its own body in a module or a host, an abstract interface, or else a description. */
  interfaceKind?: 'definition' | 'abstract';
  /** The type of the function that a procedure pointer without an interface points to. */
  resultType?: DeclaredType;
  /** The name by which BIND(C) links an external procedure. */
  bindingLabel?: string;
  /** The specific procedures of a generic name, which may also be that of a type or a procedure. */
  generic?: Entity[];
  derivedType?: typed.DerivedType;
  statementFunction?: { dummies: ast.Name[]; value: ast.Expression };
  namelist?: ast.Name[];
  /** The name of its COMMON block. */
  common?: string;
  /** From COMMON and EQUIVALENCE. */
  placement?: typed.Placement;
  /** Its declaration was refused, so what is wrong with its uses goes unsaid. */
  broken?: true;
  /** No specification statement names it. */
  isUndeclared?: true;
  /** Refuses any reference to it: two modules give the name, or ompf lacks what it stands for. */
  refuse?: (name: Mention) => never;
  /** Its symbol as the declarations so far make it, for constant expressions; null while it is made. */
  draft?: typed.Variable | null;
  /** Its symbol; null while it is made. */
  variable?: typed.Variable | null;
}

export function isVariable(entity: Entity): boolean {
  const { constant, value, procedure, statementFunction, namelist, generic, derivedType } = entity;
  return !(
    constant ??
    value ??
    procedure ??
    statementFunction ??
    namelist ??
    generic ??
    derivedType
  );
}

/** Whether the declarations leave it open that the entity is a procedure. */
export function mayBeProcedure(entity: Entity): boolean {
  if (entity.procedure) return true;
  if (entity.indirection || entity.pointer || isProcedurePointer(entity)) return false;
  return isVariable(entity) && !entity.dimensions && !entity.saved && !entity.placement;
}

export function isProcedurePointer({ declared }: Entity): boolean {
  return declared?.type === PROCEDURE;
}

export function describeEntity(entity: Entity): string {
  if (entity.constant) return 'a named constant';
  if (entity.derivedType) return 'a derived type';
  if (entity.generic) return 'a generic procedure';
  if (entity.procedure) return 'a procedure';
  if (entity.statementFunction) return 'a statement function';
  if (entity.namelist) return 'a NAMELIST group';
  if (entity.pointer) return `the pointee of ${entity.pointer.name}`;
  if (entity.dummy) return 'a dummy argument';
  if (entity.isResult) return 'the result of a function';
  if (entity.common !== undefined) return 'in COMMON';
  return entity.dimensions ? 'an array' : 'a variable';
}
