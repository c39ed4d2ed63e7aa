/** Typed expressions. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Call } from './procedures.js';
import type { Type } from './types.js';
import type { Variable } from './variables.js';

/** An extent for each dimension, undefined where only the run knows it. Its length is the rank. */
export type Shape = readonly (number | undefined)[];

export const SCALAR: Shape = [];

/** What is known of a value before the run. */
export interface Characteristics {
  type: Type;
  shape: Shape;
  /** Of CHARACTER data, if it is constant. */
  length?: number;
}

interface Node extends Characteristics {
  at: Place;
}

/** INTEGER and LOGICAL; REAL; COMPLEX; CHARACTER, with one character for each byte. */
export type ConstantValue = bigint | number | readonly [real: number, imaginary: number] | string;

export interface Constant extends Node {
  op: 'constant';
  value: ConstantValue;
  /** It takes its type from where it stands. Until then it is CHARACTER, or an unsigned INTEGER. */
  typeless?: 'hollerith' | 'boz';
}

/** `first:last` as a subscript. What is left out is the array's bound. */
export interface Triplet {
  op: 'triplet';
  first?: Expression;
  last?: Expression;
  at: Place;
}

export interface SubstringRange {
  first?: Expression;
  last?: Expression;
}

/** One step from an object to a part of it. Subscripts and positions are INTEGER. */
export type Selector =
  | { kind: 'subscripts'; subscripts: (Expression | Triplet)[] }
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

/** The operands have one type, but for an INTEGER exponent and for LOGICAL kinds. */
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
  at: Place;
}

export interface IntrinsicFunction extends Node, IntrinsicCall {
  op: 'intrinsic';
}

/** Its type is what the caller takes the function to be. */
export interface FunctionReference extends Node {
  op: 'function';
  call: Call;
  /** Of a CHARACTER result. */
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

export type Expression =
  | Constant
  | Designator
  | Substring
  | Unary
  | Binary
  | IntrinsicFunction
  | FunctionReference
  | Bound
  | Let;

export function isArray({ shape }: Characteristics): boolean {
  return shape.length > 0;
}

export function characteristicsOf({ type, shape, length }: Characteristics): Characteristics {
  return length === undefined ? { type, shape } : { type, shape, length };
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
const SYMBOLS = new Set(['type', 'variable', 'binding', 'callee', 'procedure']);

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  const [left, right] = [a, b] as Record<string, unknown>[];
  return Object.keys({ ...left, ...right }).every(
    (key) =>
      key === 'at' || (SYMBOLS.has(key) ? left[key] === right[key] : isSame(left[key], right[key])),
  );
}
