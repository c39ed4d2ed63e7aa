/** Where in the program a piece of syntax is being lowered. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Bound, Variable } from '../../program/program.js';
import type { Label } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
import type { Compilation } from './compilation.js';
import type { Entity, Unit } from './entities.js';
import type { Frame } from './frame.js';
import type { Type } from './types.js';
import type { Value } from './values.js';

/** A variable of the user, as one procedure or construct sees it. */
export interface Datum {
  entity: Entity;
  type: Type;
  variable: Variable;
  /**
   * Where its storage block ends: so many bytes after its own start, or at the address that a
   * temporary holds. Absent when that is not known.
   */
  room?: Bound;
}

/** Gives the variables of a unit their storage, which an OpenMP construct may change. */
export interface Scope {
  lookup(entity: Entity, at: Place): Datum;
  /** The same without using the variable. Its storage and bounds may be those of an outer frame. */
  peek(entity: Entity, at: Place): Datum;
}

/** A DO loop, or a named IF or SELECT CASE, that encloses the statement. */
export interface Enclosing {
  constructName?: string;
  variable?: ast.Name;
  exit: Label;
  /** Only a loop has one. */
  cycle?: Label;
  outer: Enclosing | undefined;
}

export interface Context {
  compilation: Compilation;
  unit: Unit;
  frame: Frame;
  scope: Scope;
  enclosing?: Enclosing;
  /** Names that stand for values: statement function arguments, and the indexes in DATA. */
  bindings?: ReadonlyMap<string, Value>;
  /** The statement functions being inlined, and how many more may be. */
  inlining?: { active: readonly Entity[]; budget: { expansions: number } };
  /** Set where only a constant will do, so that no procedure is looked for. */
  wantsConstant?: true;
}
