/** Typed expressions. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Component } from './derived-types.js';
import type { Call, PassedIntrinsic, Procedure } from './procedures.js';
import type { Type } from './types.js';
import type { Declaration, Variable } from './variables.js';

/** An extent for each dimension, undefined where only the run knows it. Its length is the rank. */
export type Shape = readonly (number | undefined)[];

export const SCALAR: Shape = [];

/** What is known of a value before the run. */
export interface Characteristics {
  type: Type;
  shape: Shape;
  /** Of CHARACTER data, if it is constant. */
  length?: number;
  /** Its dynamic type may be an extension of `type`. */
  polymorphic?: true;
}

interface Node extends Characteristics {
  at: Place;
}

export type ConstantValue =
  /** INTEGER and LOGICAL. */
  | bigint
  | number
  | readonly [real: number, imaginary: number]
  /** One character for each byte. */
  | string
  /** An array or a structure, as it lies in memory. */
  | Uint8Array;

export interface Constant extends Node {
  op: 'constant';
  value: ConstantValue;
  /** It takes its type from where it stands. Until then it is CHARACTER, or an unsigned INTEGER. */
  typeless?: 'hollerith' | 'boz';
  /** The named array or structure that it is all of, which has its bounds. */
  variable?: Variable;
}

/** `first:last:step` as a subscript. What is left out is the array's bound. */
export interface Triplet {
  op: 'triplet';
  first?: Expression;
  last?: Expression;
  step?: Expression;
  at: Place;
}

export interface SubstringRange {
  first?: Expression;
  last?: Expression;
}

/**
 * One step from an object to a part of it. Subscripts and positions are INTEGER, and a subscript
 * that is an array is a vector subscript. A step from a pointer goes from its target.
 */
export type Selector =
  | { kind: 'subscripts'; subscripts: (Expression | Triplet)[] }
  | { kind: 'component'; component: Component }
  | ({ kind: 'substring' } & SubstringRange);

/** A variable, or the part of it that the path leads to. */
export interface Designator extends Node {
  op: 'designator';
  variable: Variable;
  path: readonly Selector[];
}

/** A substring of what is not a variable. */
export interface Substring extends Node, SubstringRange {
  op: 'substring';
  parent: Expression;
}

/** `parentheses` makes a value of a variable; `convert` converts as assignment does. */
export interface Unary extends Node {
  op: 'unary';
  operator: 'negate' | 'not' | 'parentheses' | 'convert';
  operand: Expression;
}

export type Comparison = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';

/** Elemental, as Unary and Substring are. The operands have one type, but for an INTEGER exponent and for LOGICAL kinds. */
export interface Binary extends Node {
  op: 'binary';
  operator:
    | ('add' | 'subtract' | 'multiply' | 'divide' | 'power' | 'concatenate')
    | Comparison
    | ('and' | 'or' | 'eqv' | 'neqv');
  left: Expression;
  right: Expression;
}

/** A reference to an intrinsic or library procedure. */
export interface IntrinsicCall {
  /** The generic name. */
  name: string;
  /** In the order of its dummy arguments; undefined where one is left out. */
  args: (Expression | undefined)[];
  /** It is applied to each element of the arguments that are arrays. */
  elemental?: true;
  at: Place;
}

export interface IntrinsicFunction extends Node, IntrinsicCall {
  op: 'intrinsic';
}

/** Its type is what the caller takes the function to be. */
export interface FunctionReference extends Node {
  op: 'function';
  call: Call;
  /** Of a CHARACTER result, where the caller declares it. */
  resultLength?: Expression;
}

/** A name for a value that a statement or an expression computes once. */
export interface Binding extends Characteristics {
  name: string;
}

export interface Definition {
  binding: Binding;
  value: Expression;
}

export interface Bound extends Node {
  op: 'bound';
  binding: Binding;
}

/** Evaluates the definitions in order, and then `value`. A statement function becomes one. */
export interface Let extends Node {
  op: 'let';
  definitions: Definition[];
  value: Expression;
}

/** `(values, I = start, end, step)` in an array constructor. */
export interface ImpliedValues {
  op: 'impliedValues';
  index: Binding;
  start: Expression;
  end: Expression;
  step: Expression;
  values: (Expression | ImpliedValues)[];
  at: Place;
}

/** The values have its type, and may be arrays. CHARACTER ones are cut or padded to one length. */
export interface ArrayConstructor extends Node {
  op: 'array';
  values: (Expression | ImpliedValues)[];
  /** From its type specification. Without one, the length is that of the first value. */
  declaredLength?: Expression;
}

/** Each value is as for an assignment, or a pointer assignment. The other components keep their defaults. */
export interface StructureConstructor extends Node {
  op: 'structure';
  values: { component: Component; value: Expression }[];
}

/** NULL(): a disassociated pointer, or an allocatable that is not allocated. */
export interface Null extends Node {
  op: 'null';
}

/** A procedure as an actual argument or a pointer's target. A Variable here is a dummy procedure. */
export interface ProcedureValue extends Node {
  op: 'procedure';
  procedure: Procedure | Variable | PassedIntrinsic;
}

/** Whether the dynamic type of `object` is `tested` or, unless `exactly`, an extension of it. */
export interface TypeTest extends Node {
  op: 'typeTest';
  object: Expression;
  tested: Type;
  exactly: boolean;
}

export type Expression =
  | Constant
  | Designator
  | Substring
  | Unary
  | Binary
  | IntrinsicFunction
  | FunctionReference
  | Bound
  | Let
  | ArrayConstructor
  | StructureConstructor
  | Null
  | ProcedureValue
  | TypeTest;

export function isArray({ shape }: Characteristics): boolean {
  return shape.length > 0;
}

export function characteristicsOf({
  type,
  shape,
  length,
  polymorphic,
}: Characteristics): Characteristics {
  return {
    type,
    shape,
    ...(length !== undefined && { length }),
    ...(polymorphic && { polymorphic }),
  };
}

/** The variable or component that a designator ends in, unless it ends in subscripts or a substring. */
export function declarationOf(node: Expression): Declaration | undefined {
  if (node.op !== 'designator') return undefined;
  const last = node.path.at(-1);
  return last ? (last.kind === 'component' ? last.component : undefined) : node.variable;
}

export function define(name: string, value: Expression): Definition {
  return { binding: { name, ...characteristicsOf(value) }, value };
}

export function valueOf(binding: Binding, at: Place): Bound {
  return { op: 'bound', binding, ...characteristicsOf(binding), at };
}

/** Whether two expressions are the same but for their places. */
export function isSameExpression(a: Expression, b: Expression): boolean {
  return isSame(a, b);
}

/** These fields hold what has an identity of its own. */
const SYMBOLS = new Set([
  'type',
  'variable',
  'binding',
  'callee',
  'procedure',
  'component',
  'interface',
  'tested',
]);

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  const [left, right] = [a, b] as Record<string, unknown>[];
  return Object.keys({ ...left, ...right }).every(
    (key) =>
      key === 'at' || (SYMBOLS.has(key) ? left[key] === right[key] : isSame(left[key], right[key])),
  );
}
