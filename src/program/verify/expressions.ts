/** The types of operands, and the arguments of calls and services. */

import type { Binary, BinaryOperator, Call, Expression } from '../expressions.js';
import type { ServiceCall, UnaryOperator } from '../expressions.js';
import { MATH, type MathSignature } from '../math.js';
import type { Procedure, ValueType } from '../program.js';
import { signatureOf } from '../services.js';
import { isSpan } from '../tree.js';
import { ALL_TYPES, COMPLEXES, INTEGERS, ORDERED_TYPES, REALS } from './rules.js';
import { expectType, loadedType, type Context } from './rules.js';

const UNARY_OPERANDS: Record<UnaryOperator, readonly ValueType[]> = {
  negate: ALL_TYPES,
  abs: ORDERED_TYPES,
  complement: INTEGERS,
  extend8: ['i32'],
  extend16: ['i32'],
  sqrt: REALS,
  truncate: REALS,
  floor: REALS,
  ceiling: REALS,
  conjugate: COMPLEXES,
  real: COMPLEXES,
  imaginary: COMPLEXES,
};

const BINARY_RESULTS: Record<BinaryOperator, readonly ValueType[]> = {
  add: ALL_TYPES,
  subtract: ALL_TYPES,
  multiply: ALL_TYPES,
  divide: ORDERED_TYPES,
  remainder: INTEGERS,
  min: ORDERED_TYPES,
  max: ORDERED_TYPES,
  and: INTEGERS,
  or: INTEGERS,
  xor: INTEGERS,
  shiftLeft: INTEGERS,
  shiftRight: INTEGERS,
  shiftRightUnsigned: INTEGERS,
  copySign: REALS,
  complex: COMPLEXES,
};

function partType(type: ValueType): ValueType {
  return type === 'c32' ? 'f32' : 'f64';
}

function singleOf(type: ValueType): ValueType {
  return type === 'f64' ? 'f32' : type === 'c64' ? 'c32' : type;
}

/** The node itself, without its operands and references. */
export function verifyExpression(cx: Context, node: Expression): void {
  switch (node.op) {
    case 'constant':
      return void cx.expect(holdsItsType(node), `${node.value} is not a value of ${node.type}`);
    case 'load':
      return expectType(cx, 'a load', node, loadedType(node.from.variable.type));
    case 'address':
      return expectType(cx, 'an address', node, 'i32');
    case 'unary': {
      const { operator, operand } = node;
      const isPart = operator === 'real' || operator === 'imaginary';
      expectType(cx, `the operand of ${operator}`, operand, ...UNARY_OPERANDS[operator]);
      return expectType(cx, operator, node, isPart ? partType(operand.type) : operand.type);
    }
    case 'binary':
      return verifyBinary(cx, node);
    case 'compare':
      expectType(cx, `the left of ${node.operator}`, node.left, ...ORDERED_TYPES);
      return expectType(cx, `the right of ${node.operator}`, node.right, node.left.type);
    case 'convert': {
      const family = COMPLEXES.includes(node.type) ? COMPLEXES : ORDERED_TYPES;
      return expectType(cx, 'the operand of convert', node.operand, ...family);
    }
    case 'select':
      expectType(cx, 'a condition', node.condition, 'i32');
      expectType(cx, 'a choice of select', node.then, node.type);
      return expectType(cx, 'a choice of select', node.else, node.type);
    case 'math':
      return verifyMath(cx, node);
    case 'sequence':
      return expectType(cx, 'the value of a sequence', node.value, node.type);
    case 'allocate':
      return expectType(cx, 'a size', node.size, 'i32');
    case 'call':
      return verifyCall(cx, node);
    case 'service':
      return verifyService(cx, node);
    default:
      return node satisfies never;
  }
}

function holdsItsType(node: Extract<Expression, { op: 'constant' }>): boolean {
  if (node.type === 'i64')
    return typeof node.value === 'bigint' && BigInt.asIntN(64, node.value) === node.value;
  if (typeof node.value !== 'number') return false;
  if (node.type === 'i32') return (node.value | 0) === node.value;
  return node.type === 'f64' || Object.is(Math.fround(node.value), node.value);
}

function verifyBinary(cx: Context, node: Binary): void {
  const { operator, type, left, right, at } = node;
  expectType(cx, operator, node, ...BINARY_RESULTS[operator]);
  for (const operand of [left, right])
    expectType(
      cx,
      `an operand of ${operator}`,
      operand,
      operator === 'complex' ? partType(type) : type,
    );
  if (INTEGERS.includes(type) && (operator === 'divide' || operator === 'remainder'))
    cx.expect(at !== undefined, `an integer ${operator} has no site`);
}

function hasArity(cx: Context, name: string, args: readonly unknown[], wanted: number): boolean {
  return cx.expect(args.length === wanted, `${name} takes ${wanted} arguments, not ${args.length}`);
}

function verifyMath(cx: Context, node: Extract<Expression, { op: 'math' }>): void {
  const { name, args } = node;
  const { parameters, result }: MathSignature = MATH[name];
  const isSingle = node.type === 'f32' || node.type === 'c32';
  const actual = (type: ValueType) => (isSingle ? singleOf(type) : type);
  expectType(cx, name, node, actual(result));
  if (!hasArity(cx, name, args, parameters.length)) return;
  args.forEach((arg, i) => expectType(cx, `an argument of ${name}`, arg, actual(parameters[i])));
}

/** Yields the procedure of a direct call or a fork, if there is one. */
export function verifyCallee(
  cx: Context,
  index: number,
  args: readonly Expression[],
): Procedure | undefined {
  const callee = cx.program.procedures[index] as Procedure | undefined;
  cx.expect(callee !== undefined, `there is no procedure ${index}`);
  if (callee) hasArity(cx, callee.name, args, callee.parameters.length);
  return callee;
}

function verifyCall(cx: Context, node: Call): void {
  const { callee, args } = node;
  for (const arg of args) expectType(cx, 'an argument', arg, 'i32');
  if (typeof callee !== 'number') return expectType(cx, 'an indirect callee', callee, 'i32');
  const called = verifyCallee(cx, callee, args);
  if (!called) return;
  const { kind, name, result = 'i32' } = called;
  cx.expect(kind === 'subprogram' || kind === 'adapter', `the ${kind} ${name} is called`);
  expectType(cx, `a call of ${name}`, node, result);
}

function verifyService(cx: Context, node: ServiceCall): void {
  const { name, args } = node;
  const { parameters, result = 'i32' } = signatureOf(node);
  expectType(cx, name, node, result);
  if (!hasArity(cx, name, args, parameters.length)) return;
  args.forEach((arg, i) => {
    const [parameter, what] = [parameters[i], `argument ${i + 1} of ${name}`];
    if (parameter !== 'in' && parameter !== 'out') {
      if (isSpan(arg)) cx.expect(false, `${what} is a span, not ${parameter}`);
      else expectType(cx, what, arg, parameter);
    } else if (isSpan(arg)) {
      expectType(cx, `the length of ${what}`, arg.length, 'i32');
    } else {
      cx.expect(false, `${what} is ${arg.type}, not a span`);
    }
  });
}
