/** Where in the program a piece of the typed tree is being lowered. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Expression } from '../../program/expressions.js';
import type { Bound, Dimension, Variable } from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import type { Frame } from './frame.js';
import type { Designated } from './instances.js';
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
  /** The dynamic type of a CLASS that is not a pointer or an allocatable. */
  tag?: Bound;
  /** Of a CHARACTER pointer or allocatable, whose `variable` is its descriptor, unless it is deferred. */
  declaredLength?: Bound;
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
  /** Inside an elemental operation: what each of its operands stands for, at the element in hand. */
  operands?: ReadonlyMap<typed.Expression, Value | Designated>;
  /** For those of them that may be absent: whether they are there. */
  absences?: ReadonlyMap<typed.Expression, Expression>;
  /** In a host and its internal procedures: holds the address of the host's record. */
  hostLink?: Variable;
}

export function withBindings<Cx extends Context>(
  cx: Cx,
  bindings: readonly (readonly [typed.Binding, Value])[],
): Cx {
  return { ...cx, bindings: new Map([...(cx.bindings ?? []), ...bindings]) };
}

/** The same variable, with each temporary that describes it replaced as `replace` says. */
export function withBounds(instance: Instance, replace: (bound: Bound) => Bound): Instance {
  const { variable } = instance;
  const optional = (bound: Bound | undefined) => (bound === undefined ? undefined : replace(bound));
  const dimensions = variable.dimensions.map(({ lower, upper, stride, declared }): Dimension => ({
    lower: replace(lower),
    upper: replace(upper),
    stride: replace(stride),
    ...(declared !== undefined && { declared: declared === '*' ? declared : replace(declared) }),
  }));
  const length = optional(variable.length);
  return {
    symbol: instance.symbol,
    variable: { ...variable, dimensions, ...(length !== undefined && { length }) },
    room: optional(instance.room),
    tag: optional(instance.tag),
    declaredLength: optional(instance.declaredLength),
  };
}

/** The same shape as `instance`, at the address that `pointer` holds. */
export function viewAt(instance: Instance, pointer: Variable): Instance {
  const storage = { class: 'indirect', pointer } as const;
  return { ...instance, variable: { ...instance.variable, storage, visible: true } };
}
