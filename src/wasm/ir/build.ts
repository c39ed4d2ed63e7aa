/**
 * Makes Values, folding integer arithmetic as it goes. A constant term always moves to the outside
 * of an i32 sum, so that neighbouring array elements are seen to share the rest of their address.
 */

import { isOpcode } from './opcodes.js';
import type {
  Constant,
  Load,
  Local,
  Operation,
  Operator,
  Place,
  Scalar,
  Step,
  Type,
  Value,
  Width,
} from './nodes.js';

export const INT_MIN = -(2 ** 31);
export const INT_MAX = 2 ** 31 - 1;

let locals = 0;

export function local(type: Type): Local {
  return { op: 'local', type, id: locals++ };
}

export function int(value: number): Constant {
  return { op: 'constant', type: 'i32', value: value | 0 };
}

export function constant(type: Scalar, value: number | bigint): Constant {
  if (type === 'i64') return { op: 'constant', type, value: BigInt.asIntN(64, BigInt(value)) };
  return type === 'i32' ? int(Number(value)) : { op: 'constant', type, value: Number(value) };
}

/** The number that an i32 constant stands for. */
export function intOf(value: Value): number | undefined {
  return value.op === 'constant' && value.type === 'i32' ? (value.value as number) : undefined;
}

export function typeOfWidth(width: Width): Type {
  return width === 'i8' || width === 'u8' || width === 'i16' ? 'i32' : width;
}

export function load(width: Width, address: Value, place: Place): Load {
  return { op: 'load', type: typeOfWidth(width), width, address, place };
}

export function set(target: Local, value: Value): Step {
  return { kind: 'set', local: target, value };
}

export function when(condition: Value, then: Step[], otherwise: Step[] = []): Step {
  return { kind: 'if', condition, then, else: otherwise };
}

export function isApplied<Name extends Operator>(
  value: Value,
  operator: Name,
): value is Operation & { operator: Name } {
  return value.op === 'apply' && value.operator === operator;
}

const COMPARISON = /^[if]\d\d\.(eqz?|ne|[lg][te](_[su])?)$/;

export function isComparison(value: Value): value is Operation & { type: 'i32' } {
  return value.op === 'apply' && COMPARISON.test(value.operator);
}

const resultTypes = new Map<Operator, Type>();

function resultType(operator: Operator): Type {
  let type = resultTypes.get(operator);
  if (type === undefined) {
    const scalar = operator[3] === '.' || operator.endsWith('extract_lane');
    type = COMPARISON.test(operator) ? 'i32' : scalar ? (operator.slice(0, 3) as Type) : 'v128';
    resultTypes.set(operator, type);
  }
  return type;
}

function node(operator: Operator, args: Value[]): Operation {
  return { op: 'apply', type: resultType(operator), operator, args };
}

export function laneOperation(operator: Operator, lane: number, ...args: Value[]): Operation {
  return { ...node(operator, args), lane };
}

/** An i32 as the sum of a constant and, unless that is all, another value. */
export function split(value: Value): [Value | undefined, number] {
  if (value.op === 'constant') return [undefined, value.value as number];
  if (isApplied(value, 'i32.add') && value.args[1].op === 'constant') {
    return [value.args[0], value.args[1].value as number];
  }
  return [value, 0];
}

function join(rest: Value | undefined, term: number): Value {
  if (!rest) return int(term);
  return (term | 0) === 0 ? rest : node('i32.add', [rest, int(term)]);
}

export function offset(value: Value, by: number): Value {
  const [rest, term] = split(value);
  return join(rest, term + by);
}

export function add(left: Value, right: Value): Value {
  const [a, m] = split(left);
  const [b, n] = split(right);
  return join(a && b ? node('i32.add', [a, b]) : (a ?? b), m + n);
}

function areAlike(a: Value, b: Value): boolean {
  if (a.op === 'constant' && b.op === 'constant') return Object.is(a.value, b.value);
  if (a.op === 'load' && b.op === 'load')
    return a.width === b.width && areAlike(a.address, b.address);
  if (a.op !== 'apply' || b.op !== 'apply' || a.operator !== b.operator) return a === b;
  return (
    a.callee?.symbol === b.callee?.symbol &&
    a.lane === b.lane &&
    a.args.every((arg, i) => areAlike(arg, b.args[i]))
  );
}

export function subtract(left: Value, right: Value): Value {
  const [a, m] = split(left);
  const [b, n] = split(right);
  if (!b) return join(a, m - n);
  if (a === b || (a && areAlike(a, b))) return int(m - n);
  if (a && isApplied(a, 'i32.add') && a.args[0] === b) return offset(a.args[1], m - n);
  return join(node('i32.sub', [a ?? int(0), b]), m - n);
}

export function multiply(left: Value, right: Value): Value {
  if (left.op === 'constant' && right.op !== 'constant') return multiply(right, left);
  const factor = intOf(right);
  if (factor === undefined) return node('i32.mul', [left, right]);
  const [rest, term] = split(left);
  if (!rest || factor === 0) return int(Math.imul(term, factor));
  if (factor === 1) return left;
  const inner = isApplied(rest, 'i32.mul') ? intOf(rest.args[1]) : undefined;
  const scaled =
    inner === undefined
      ? node('i32.mul', [rest, right])
      : multiply((rest as Operation).args[0], int(Math.imul(inner, factor)));
  return offset(scaled, Math.imul(term, factor));
}

const OPPOSITES: Record<string, string> = {
  eq: 'ne',
  ne: 'eq',
  lt: 'ge',
  ge: 'lt',
  gt: 'le',
  le: 'gt',
};

export function not(condition: Value): Value {
  if (condition.op === 'constant') return int(condition.value ? 0 : 1);
  if (isApplied(condition, 'i32.eqz')) return truth(condition.args[0]);
  // With a NaN, two reals are neither less nor greater nor equal.
  if (isComparison(condition) && condition.args.length === 2 && condition.operator[0] === 'i') {
    const { operator, args } = condition;
    const name = operator.slice(0, 4) + OPPOSITES[operator.slice(4, 6)] + operator.slice(6);
    return node(name as Operator, args);
  }
  return node('i32.eqz', [condition]);
}

/** 1 for any i32 but 0. */
function truth(value: Value): Value {
  return isComparison(value) ? value : apply('i32.ne', value, int(0));
}

export function select(condition: Value, then: Value, otherwise: Value): Value {
  if (condition.op === 'constant') return condition.value ? then : otherwise;
  if (then === otherwise) return then;
  if (intOf(then) === 1 && intOf(otherwise) === 0) return truth(condition);
  if (intOf(then) === 0 && intOf(otherwise) === 1) return not(condition);
  return { op: 'apply', type: then.type, operator: 'select', args: [then, otherwise, condition] };
}

/** Whether all of the conditions hold, each of which is 0 or 1. */
export function all(conditions: Value[]): Value {
  if (conditions.some((condition) => intOf(condition) === 0)) return int(0);
  const open = conditions.filter((condition) => condition.op !== 'constant');
  if (open.length === 0) return int(1);
  return open.reduce((a, b) => ({ op: 'apply', type: 'i32', operator: 'both', args: [a, b] }));
}

/** The operands of a chain of one associative operator. */
export function termsOf(value: Value, operator: Operator): Value[] {
  return isApplied(value, operator) ? value.args.flatMap((arg) => termsOf(arg, operator)) : [value];
}

type Folder = (a: bigint, b: bigint, bits: number) => bigint | boolean | undefined;

const unsigned = BigInt.asUintN;

const FOLDERS: Record<string, Folder | undefined> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div_s: (a, b) => (b === 0n ? undefined : a / b),
  div_u: (a, b, bits) => (b === 0n ? undefined : unsigned(bits, a) / unsigned(bits, b)),
  rem_s: (a, b) => (b === 0n ? undefined : a % b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b, bits) => a << (b & BigInt(bits - 1)),
  shr_s: (a, b, bits) => a >> (b & BigInt(bits - 1)),
  shr_u: (a, b, bits) => unsigned(bits, a) >> (b & BigInt(bits - 1)),
  eqz: (a) => a === 0n,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt_s: (a, b) => a < b,
  le_s: (a, b) => a <= b,
  gt_s: (a, b) => a > b,
  ge_s: (a, b) => a >= b,
  lt_u: (a, b, bits) => unsigned(bits, a) < unsigned(bits, b),
  le_u: (a, b, bits) => unsigned(bits, a) <= unsigned(bits, b),
  gt_u: (a, b, bits) => unsigned(bits, a) > unsigned(bits, b),
  ge_u: (a, b, bits) => unsigned(bits, a) >= unsigned(bits, b),
  wrap: (a) => a,
  extend_s: (a) => a,
  extend_u: (a) => unsigned(32, a),
};

function fold(operator: Operator, [left, right]: Constant[]): Value | undefined {
  if (operator[0] !== 'i' || left.type[0] !== 'i') return undefined;
  const bits = left.type === 'i32' ? 32 : 64;
  const result = FOLDERS[operator.slice(4)]?.(BigInt(left.value), BigInt(right?.value ?? 0), bits);
  if (result === undefined) return undefined;
  if (typeof result === 'boolean') return int(Number(result));
  return operator.startsWith('i32') ? int(Number(unsigned(32, result))) : constant('i64', result);
}

function isConstant(value: Value, number: number): boolean {
  return value.op === 'constant' && Number(value.value) === number;
}

export function apply(operator: Operator, ...args: Value[]): Value {
  const [left, right] = args;
  // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- most opcodes have no rule
  switch (operator) {
    case 'i32.add':
      return add(left, right);
    case 'i32.sub':
      return subtract(left, right);
    case 'i32.mul':
      return multiply(left, right);
    case 'i32.eqz':
      return not(left);
    case 'select':
      return select(args[2], left, right);
    case 'both':
      return all(args);
    case 'f32.div':
    case 'f64.div': {
      // The reciprocal of a power of two is exact.
      const exponent = right.op === 'constant' ? Math.round(Math.log2(Number(right.value))) : NaN;
      if (!(Math.abs(exponent) < 100 && isConstant(right, 2 ** exponent))) break;
      return typed('mul', left, constant(right.type as Scalar, 2 ** -exponent));
    }
    case 'i32.div_s':
    case 'i32.div_u':
    case 'i64.div_u':
    case 'i64.mul':
      if (isConstant(right, 1)) return left;
      break;
    case 'i64.add':
    case 'i64.sub':
      if (isConstant(right, 0)) return left;
      break;
    case 'i32.and':
      if (isConstant(left, 0) || isConstant(right, 0)) return int(0);
      break;
    case 'i32.ne':
      if (isConstant(right, 0) && isComparison(left)) return left;
      break;
    case 'i32.eq':
      if (isConstant(right, 0) && isComparison(left)) return not(left);
      break;
    case 'i32.wrap':
      if (isApplied(left, 'i64.extend_s') || isApplied(left, 'i64.extend_u')) return left.args[0];
      if (left.op === 'apply' && /^i64\.(add|sub|mul)$/.test(left.operator)) {
        return typed(left.operator.slice(4), ...left.args.map((arg) => apply('i32.wrap', arg)));
      }
      break;
  }
  const folded = args.every((arg) => arg.op === 'constant') && fold(operator, args);
  return folded || node(operator, args);
}

/** Applies the instruction `name` of the first operand's type. */
export function typed(name: string, ...args: Value[]): Value {
  const operator = `${args[0].type}.${name}`;
  if (!isOpcode(operator)) throw new Error(`WebAssembly has no ${operator}`);
  return apply(operator, ...args);
}

/** The same operation on other operands. */
export function reapply(operation: Operation, args: Value[]): Value {
  if (args.every((arg, i) => arg === operation.args[i])) return operation;
  if (operation.callee || operation.lane !== undefined) return { ...operation, args };
  return apply(operation.operator, ...args);
}
