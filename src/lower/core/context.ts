/** Where in the program a piece of the typed tree is being lowered. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Bound, Variable } from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import type { Frame } from './frame.js';
import type { Lowering } from './lowering.js';
import type { Value } from './values.js';

/** A variable of the user, as one procedure or construct sees it. */
export interface Instance {
  symbol: typed.Variable;
  variable: Variable;
  /**
   * Where its storage block ends: so many bytes after its own start, or at the address that a
   * temporary holds. Absent when that is not known.
   */
  room?: Bound;
}

/** Gives the user's variables their storage, which an OpenMP construct may change. */
export interface Environment {
  lookup(symbol: typed.Variable, at: Place): Instance;
  /** The same without using the variable. Its storage and bounds may be those of an outer frame. */
  peek(symbol: typed.Variable): Instance;
}

export interface Context {
  lowering: Lowering;
  unit: typed.ProgramUnit;
  frame: Frame;
  environment: Environment;
  /** The variables of the DO loops around it. */
  loopVariables?: readonly typed.Variable[];
  bindings?: ReadonlyMap<typed.Binding, Value>;
}

export function withBindings<Cx extends Context>(
  cx: Cx,
  bindings: readonly (readonly [typed.Binding, Value])[],
): Cx {
  return { ...cx, bindings: new Map([...(cx.bindings ?? []), ...bindings]) };
}
