/** Constructors of the Program's nodes. An operation on constants yields a constant. */

import type { Code } from '../../diagnostics/codes.js';
import type {
  BinaryOperator,
  Comparison,
  Expression,
  Reference,
  Span,
  UnaryOperator,
} from '../../program/expressions.js';
import type { MathFunction } from '../../program/math.js';
import type { Bound, Site, StoredType, ValueType, Variable } from '../../program/program.js';
import { SERVICES, type ServiceName } from '../../program/services.js';
import type { Signature } from '../../program/signature.js';
import type { Label, Statement } from '../../program/statements.js';
import { constantFunction } from '../../runtime/math/constant.js';
import { imaginary } from '../../runtime/math/index.js';
import {
  foldComparison,
  foldComplexBinary,
  foldIntegerBinary,
  foldIntegerUnary,
  foldRealBinary,
  foldRealUnary,
  type Pair,
} from './fold.js';
import { roundInteger } from '../../runtime/math/rounding.js';

function isInteger(type: ValueType): type is 'i32' | 'i64' {
  return type === 'i32' || type === 'i64';
}

function isComplex(type: ValueType): type is 'c32' | 'c64' {
  return type === 'c32' || type === 'c64';
}

function partType(type: ValueType): 'f32' | 'f64' {
  return type === 'c32' ? 'f32' : 'f64';
}

function loadedType(type: StoredType): ValueType {
  return type === 'i8' || type === 'i16' || type === 'u8' ? 'i32' : type;
}

/** A third of a Program would be these, and a shared one is copied to a worker only once. */
const SMALL_INTEGERS: Expression[] = [];
const NO_SUBSCRIPTS: Expression[] = [];

export function int(value: number): Expression {
  const made = { op: 'constant', type: 'i32', value: value | 0 } as const;
  return made.value >= 0 && made.value < 256 ? (SMALL_INTEGERS[made.value] ??= made) : made;
}

/** Wraps or rounds `value` to the type. For an integer type it must be whole. */
export function constant(type: ValueType, value: number | bigint): Expression {
  if (isComplex(type)) return complexConstant(type, [Number(value), 0]);
  if (type === 'i64') return { op: 'constant', type, value: BigInt.asIntN(64, BigInt(value)) };
  if (type === 'i32')
    return int(typeof value === 'bigint' ? Number(BigInt.asIntN(32, value)) : value);
  const real = typeof value === 'bigint' ? roundInteger(value, type) : value;
  return { op: 'constant', type, value: type === 'f32' ? Math.fround(real) : real };
}

function complexConstant(type: ValueType, [re, im]: Pair): Expression {
  return complex(constant(partType(type), re), constant(partType(type), im));
}

/** The value of an integer or real constant. */
export function numberOf(code: Expression): number | undefined {
  return code.op === 'constant' ? Number(code.value) : undefined;
}

/** The parts of a complex constant. */
export function pairOf(code: Expression): Pair | undefined {
  if (code.op !== 'binary' || code.operator !== 'complex') return undefined;
  const [re, im] = [numberOf(code.left), numberOf(code.right)];
  return re === undefined || im === undefined ? undefined : [re, im];
}

export function isConstant(code: Expression): boolean {
  return code.op === 'constant' || pairOf(code) !== undefined;
}

/** A variable's first byte. Those that the user has no name for need no site. */
export function whole(variable: Variable, at: Site = 0): Reference {
  return { variable, subscripts: NO_SUBSCRIPTS, at };
}

export function load(from: Reference): Expression {
  return { op: 'load', type: loadedType(from.variable.type), from };
}

export function read(variable: Bound): Expression {
  return typeof variable === 'number' ? int(variable) : load(whole(variable));
}

export function addressOf(of: Reference): Expression {
  const { storage } = of.variable;
  const isPointer = storage.class === 'indirect' && of.subscripts.length === 0 && !of.substring;
  return isPointer ? read(storage.pointer) : { op: 'address', type: 'i32', of };
}

export function unary(operator: UnaryOperator, operand: Expression): Expression {
  const isPart = operator === 'real' || operator === 'imaginary';
  const type = isPart ? partType(operand.type) : operand.type;
  const pair = pairOf(operand);
  if (pair) {
    const [re, im] = pair;
    if (isPart) return constant(type, operator === 'real' ? re : im);
    return complexConstant(type, [operator === 'negate' ? -re : re, -im]);
  }
  if (operand.op === 'constant') {
    const value = isInteger(type)
      ? foldIntegerUnary(operator, BigInt(operand.value))
      : foldRealUnary(operator, Number(operand.value));
    if (value !== undefined) return constant(type, value);
  }
  return { op: 'unary', type, operator, operand };
}

/** `at` is for an integer division, which may be a fault. */
export function binary(
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  at?: Site,
): Expression {
  const { type } = left;
  if (left.op === 'constant' && right.op === 'constant') {
    const value = isInteger(type)
      ? foldIntegerBinary(
          operator,
          BigInt(left.value),
          BigInt(right.value),
          type === 'i32' ? 32 : 64,
        )
      : foldRealBinary(operator, Number(left.value), Number(right.value));
    if (value !== undefined) return constant(type, value);
  }
  const [a, b] = [pairOf(left), pairOf(right)];
  const pair = a && b && foldComplexBinary(operator, a, b);
  if (pair) return complexConstant(type, pair);
  if (!isInteger(type)) return { op: 'binary', type, operator, left, right };
  const simpler = simplify(operator, left, right);
  if (simpler) return simpler;
  const divides = operator === 'divide' || operator === 'remainder';
  return { op: 'binary', type, operator, left, right, ...(divides && { at: at ?? 0 }) };
}

/** Identities of integer arithmetic. */
function simplify(
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
): Expression | undefined {
  if (operator === 'multiply' && numberOf(left) === 1) return right;
  if (operator === 'add' && numberOf(left) === 0) return right;
  if (right.op !== 'constant') return undefined;
  if (operator === 'multiply' || operator === 'divide')
    return numberOf(right) === 1 ? left : undefined;
  if (operator !== 'add' && operator !== 'subtract') return undefined;
  if (numberOf(right) === 0) return left;
  if (left.op !== 'binary' || left.right.op !== 'constant') return undefined;
  if (left.operator !== 'add' && left.operator !== 'subtract') return undefined;
  const offset = binary(operator === left.operator ? 'add' : 'subtract', left.right, right);
  return binary(left.operator, left.left, offset);
}

export const add = (a: Expression, b: Expression) => binary('add', a, b);
export const subtract = (a: Expression, b: Expression) => binary('subtract', a, b);
export const multiply = (a: Expression, b: Expression) => binary('multiply', a, b);

/** How many whole numbers there are from `first` to `last`. */
export function extent(first: Expression, last: Expression): Expression {
  const count =
    first.op === 'constant'
      ? subtract(last, subtract(first, int(1)))
      : add(subtract(last, first), int(1));
  return binary('max', count, int(0));
}

/** How many times a DO loop runs, as an i64. `step` is evaluated twice. */
export function tripCount(
  start: Expression,
  end: Expression,
  step: Expression,
  at: Site,
): Expression {
  const [first, last, stride] = [start, end, step].map((value) => convert('i64', value));
  const trips = binary('divide', add(subtract(last, first), stride), stride, at);
  return binary('max', trips, constant('i64', 0));
}

export function complex(re: Expression, im: Expression): Expression {
  const type = re.type === 'f32' ? 'c32' : 'c64';
  return { op: 'binary', type, operator: 'complex', left: re, right: im };
}

export function compare(operator: Comparison, left: Expression, right: Expression): Expression {
  if (left.op === 'constant' && right.op === 'constant') {
    return int(Number(foldComparison(operator, left.value, right.value)));
  }
  return { op: 'compare', type: 'i32', operator, left, right };
}

/** Compares with zero. */
export function sign(operator: Comparison, operand: Expression): Expression {
  return compare(operator, operand, constant(operand.type, 0));
}

export function convert(type: ValueType, operand: Expression): Expression {
  if (operand.type === type) return operand;
  const pair = pairOf(operand);
  if (pair) return complexConstant(type, pair);
  if (operand.op !== 'constant') return { op: 'convert', type, operand };
  if (!isInteger(type) || isInteger(operand.type)) return constant(type, operand.value);
  const truncated = Math.trunc(Number(operand.value));
  const limit = type === 'i32' ? 2 ** 31 : 2 ** 63;
  return constant(type, Math.abs(truncated) < limit ? truncated : -limit);
}

/** An i32 for a number of any type. An i64 that does not fit gives the nearest one that does. */
export function saturated(operand: Expression): Expression {
  if (operand.type !== 'i64') return convert('i32', operand);
  const [least, most] = [-(2 ** 31), 2 ** 31 - 1].map((limit) => constant('i64', limit));
  return convert('i32', binary('min', binary('max', operand, least), most));
}

export function select(condition: Expression, then: Expression, otherwise: Expression): Expression {
  if (condition.op === 'constant') return condition.value ? then : otherwise;
  return { op: 'select', type: then.type, condition, then, else: otherwise };
}

export const and = (a: Expression, b: Expression) => select(a, b, int(0));
export const or = (a: Expression, b: Expression) => select(a, int(1), b);

const OPPOSITES = { eq: 'ne', ne: 'eq', lt: 'ge', ge: 'lt', gt: 'le', le: 'gt' } as const;

export function not(condition: Expression): Expression {
  // An ordering of reals has no opposite, since both are false of a NaN.
  if (condition.op === 'compare' && isInteger(condition.left.type)) {
    return { ...condition, operator: OPPOSITES[condition.operator] };
  }
  return sign('eq', condition);
}

/** Exactly 0 or 1. */
export function truth(condition: Expression): Expression {
  return condition.op === 'compare' ? condition : sign('ne', condition);
}

export function math(name: MathFunction, type: ValueType, ...args: Expression[]): Expression {
  if (!args.every(isConstant)) return { op: 'math', type, name, args };
  const values = args.flatMap<number | bigint>((arg) =>
    arg.op === 'constant' ? arg.value : (pairOf(arg) ?? []),
  );
  const result = constantFunction(name, type)(...values);
  return isComplex(type)
    ? complexConstant(type, [Number(result), imaginary[0]])
    : constant(type, result);
}

export function service(name: ServiceName, at: Site, ...args: (Expression | Span)[]): Expression {
  const signature: Signature = SERVICES[name];
  return { op: 'service', type: signature.result ?? 'i32', name, args, at };
}

export function assign(to: Reference, value: Expression): Statement {
  return { kind: 'assign', to, value };
}

export function evaluate(value: Expression): Statement {
  return { kind: 'evaluate', value };
}

export function when(
  condition: Expression,
  then: Statement[],
  otherwise: Statement[] = [],
): Statement {
  return { kind: 'if', condition, then, else: otherwise };
}

export function fail(code: Code, at: Site, message: string, help?: string): Statement {
  return { kind: 'fail', finding: { code, at, message, ...(help !== undefined && { help }) } };
}

export function label(label: Label): Statement {
  return { kind: 'label', label };
}

export function jump(label: Label, at: Site): Statement {
  return { kind: 'goto', label, at };
}
