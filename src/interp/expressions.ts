/** Expressions: the nodes that are the same for every type, and the way to those that are not. */

import type { Expression } from '../program/expressions.js';
import { imaginary, mathFunction } from '../runtime/math/index.js';
import { load } from './access.js';
import { call } from './calls.js';
import type { Code, Value } from './code.js';
import { compare } from './comparisons.js';
import { complexBinary, complexUnary } from './complex.js';
import { convert } from './conversions.js';
import { intBinary, intUnary, longBinary, longUnary } from './integers.js';
import { realBinary, realUnary } from './reals.js';
import { address } from './references.js';
import { service } from './services.js';
import { block } from './statements.js';
import type { Walker } from './walker.js';

function isComplex({ type }: Expression): boolean {
  return type === 'c32' || type === 'c64';
}

/** For a node whose type is not i64. */
export function numeric(walker: Walker, node: Expression): Code<number> {
  return expression(walker, node) as Code<number>;
}

/** For a node whose type is i64. */
export function long(walker: Walker, node: Expression): Code<bigint> {
  return expression(walker, node) as Code<bigint>;
}

export function expression(walker: Walker, node: Expression): Code<Value> {
  const { fuser, profile } = walker;
  if (profile !== undefined) profile.nodes++;
  if (fuser === undefined) return specialise(walker, node);
  return fuser.node('operator' in node ? node.operator : node.op, () => specialise(walker, node));
}

function specialise(walker: Walker, node: Expression): Code<Value> {
  switch (node.op) {
    case 'constant': {
      const { value } = node;
      return () => value;
    }
    case 'load':
      return load(walker, node.from);
    case 'address':
      return address(walker, node.of);
    case 'unary': {
      const { operator, operand } = node;
      if (operand.type === 'i32') return intUnary(walker, operator, operand);
      if (operand.type === 'i64') return longUnary(walker, operator, operand);
      return (isComplex(operand) ? complexUnary : realUnary)(walker, operator, operand);
    }
    case 'binary':
      if (node.type === 'i32') return intBinary(walker, node);
      if (node.type === 'i64') return longBinary(walker, node);
      return (isComplex(node) ? complexBinary : realBinary)(walker, node);
    case 'compare':
      return compare(walker, node.operator, node.left, node.right);
    case 'convert':
      return convert(walker, node.operand, node.type);
    case 'select': {
      const condition = numeric(walker, node.condition);
      const [then, otherwise] = [expression(walker, node.then), expression(walker, node.else)];
      return (fp) => (condition(fp) !== 0 ? then(fp) : otherwise(fp));
    }
    case 'math':
      return math(walker, node);
    case 'sequence': {
      const [first, value] = [block(walker, node.first), expression(walker, node.value)];
      return (fp) => {
        first(fp);
        return value(fp);
      };
    }
    case 'allocate': {
      const { thread } = walker;
      const size = numeric(walker, node.size);
      return (fp) => {
        const bytes = size(fp);
        thread.site = node.at;
        return thread.frames.push(bytes);
      };
    }
    case 'call':
      return call(walker, node);
    case 'service':
      return service(walker, node);
  }
}

function math(walker: Walker, node: Extract<Expression, { op: 'math' }>): Code<Value> {
  const apply = mathFunction<Value, Value>(node.name, node.type);
  const [first, second] = node.args.map((argument) => expression(walker, argument));
  if (!isComplex(node.args[0])) {
    return second === undefined ? (fp) => apply(first(fp)) : (fp) => apply(first(fp), second(fp));
  }
  if (second === undefined) return (fp) => apply(first(fp), imaginary[0]);
  return (fp) => apply(first(fp), imaginary[0], second(fp), imaginary[0]);
}
