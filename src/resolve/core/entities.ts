/** What the declarations say about a name. A variable's symbol is made from that at its first use. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import type * as typed from '../../typed/tree.js';
import type { Type } from '../../typed/types.js';

export interface DeclaredType {
  type: Type;
  /** Of a CHARACTER entity; 1 if absent. */
  length?: ast.Expression | ast.Star;
}

export interface Entity {
  name: string;
  /** Where it is declared, or else first used. */
  at: Place;
  declared?: DeclaredType;
  dimensions?: ast.Dimension[];
  /** The value of a PARAMETER. */
  constant?: typed.Constant;
  /** What a name of a statement's own scope stands for. */
  value?: typed.Expression;
  dummy?: typed.Dummy;
  intent?: ast.Intent;
  isResult?: true;
  saved?: true;
  threadprivate?: true;
  volatile?: true;
  /** `called` is an external procedure that no EXTERNAL statement names. */
  procedure?: 'external' | 'intrinsic' | 'called';
  statementFunction?: { dummies: ast.Name[]; value: ast.Expression };
  namelist?: ast.Name[];
  /** The name of its COMMON block. */
  common?: string;
  /** From COMMON and EQUIVALENCE. */
  placement?: typed.Placement;
  /** Its declaration was refused, so what is wrong with its uses goes unsaid. */
  broken?: true;
  /** Its symbol as the declarations so far make it, for constant expressions; null while it is made. */
  draft?: typed.Variable | null;
  /** Its symbol; null while it is made. */
  variable?: typed.Variable | null;
}

export function isVariable(entity: Entity): boolean {
  const { constant, value, procedure, statementFunction, namelist } = entity;
  return !(constant ?? value ?? procedure ?? statementFunction ?? namelist);
}

/** Whether the declarations leave it open that the entity is a procedure. */
export function mayBeProcedure(entity: Entity): boolean {
  if (entity.procedure) return true;
  return isVariable(entity) && !entity.dimensions && !entity.saved && !entity.placement;
}

export function describeEntity(entity: Entity): string {
  if (entity.constant) return 'a named constant';
  if (entity.procedure) return 'a procedure';
  if (entity.statementFunction) return 'a statement function';
  if (entity.namelist) return 'a NAMELIST group';
  if (entity.dummy) return 'a dummy argument';
  if (entity.isResult) return 'the result of a function';
  if (entity.common !== undefined) return 'in COMMON';
  return entity.dimensions ? 'an array' : 'a variable';
}
