/** Lowers expressions. What must run first, such as filling a temporary, is emitted to the frame. */

import { unsupported } from '../../diagnostics/reporter.js';
import { complex, constant, convert, saturated } from '../../program/build/build.js';
import type { Expression } from '../../program/expressions.js';
import type * as typed from '../../typed/tree.js';
import { realOfKind } from '../../typed/types.js';
import { withBindings, type Context } from '../core/context.js';
import { designatedValue } from '../core/designated.js';
import { valueType } from '../core/representation.js';
import { substringOf } from '../core/text.js';
import {
  asScalar,
  asText,
  literal,
  scalar,
  type Scalar,
  type Text,
  type Value,
} from '../core/values.js';
import { FUNCTION_LOWERINGS, SUBROUTINE_LOWERINGS } from '../intrinsics/catalogue.js';
import { Invocation, type ArgumentLowering } from '../intrinsics/invocation.js';
import { lowerFunctionReference } from './calls.js';
import { designate, designateTarget, lowerRange } from './designators.js';
import { lowerBinary, lowerUnary } from './operators.js';

const ARGUMENTS: ArgumentLowering = { value: lowerValue, designate, target: designateTarget };

export function lowerValue(cx: Context, node: typed.Expression): Value {
  switch (node.op) {
    case 'constant':
      return lowerConstant(node);
    case 'designator':
      return designatedValue(designate(cx, node));
    case 'substring': {
      const text = lowerText(cx, node.parent);
      return substringOf(cx, text, lowerRange(cx, node, text.length), node.at);
    }
    case 'unary':
      return lowerUnary(cx, node);
    case 'binary':
      return lowerBinary(cx, node);
    case 'intrinsic':
      return FUNCTION_LOWERINGS[node.name](new Invocation(cx, node, ARGUMENTS));
    case 'function':
      return lowerFunctionReference(cx, node);
    case 'bound':
      return boundValue(cx, node.binding);
    case 'array':
    case 'structure':
    case 'null':
    case 'procedure':
    case 'typeTest':
      return unsupported(node.at, 'this expression');
    case 'let':
      return lowerValue(
        bind(cx, node.definitions, (code) => cx.frame.once(code)),
        node.value,
      );
  }
}

export function lowerIntrinsicSubroutine(cx: Context, node: typed.IntrinsicCall): void {
  SUBROUTINE_LOWERINGS[node.name](new Invocation(cx, node, ARGUMENTS));
}

/** A number or a logical value. */
export function lowerScalar(cx: Context, node: typed.Expression): Scalar {
  return asScalar(lowerValue(cx, node));
}

export function lowerCode(cx: Context, node: typed.Expression): Expression {
  return lowerScalar(cx, node).code;
}

export function lowerText(cx: Context, node: typed.Expression): Text {
  return asText(lowerValue(cx, node));
}

/** An i32. */
export function lowerInteger(cx: Context, node: typed.Expression): Expression {
  const code = lowerCode(cx, node);
  return followsLoop(cx, code) ? convert('i32', code) : saturated(code);
}

/**
 * Whether it is a DO variable, give or take a 32-bit number. As a subscript that leaves its array
 * long before it wraps, and in that plain form the hot tier can check it once for the whole loop.
 */
function followsLoop(cx: Context, code: Expression): boolean {
  if (code.type !== 'i64') return false;
  const isNarrow = (term: Expression) =>
    term.op === 'constant'
      ? Math.abs(Number(term.value)) < 2 ** 31
      : term.op === 'convert' && term.operand.type === 'i32';
  if (code.op === 'binary' && (code.operator === 'add' || code.operator === 'subtract'))
    return [code.left, code.right].every((term) => isNarrow(term) || followsLoop(cx, term));
  if (code.op !== 'load') return false;
  return (cx.loopVariables ?? []).some(({ name }) => name === code.from.variable.name);
}

/** Evaluates the definitions. `keep` puts a number in a form that can be used many times. */
export function bind<Cx extends Context>(
  cx: Cx,
  definitions: readonly typed.Definition[],
  keep: (code: Expression) => Expression,
): Cx {
  const bindings = definitions.map(({ binding, value: node }) => {
    const value = lowerValue(cx, node);
    return [
      binding,
      value.kind === 'scalar' ? scalar(value.type, keep(value.code)) : value,
    ] as const;
  });
  return withBindings(cx, bindings);
}

function boundValue({ bindings }: Context, binding: typed.Binding): Value {
  const value = bindings?.get(binding);
  if (!value) throw new Error(`${binding.name} is used outside its definition`);
  return value;
}

function lowerConstant({ type, value, at }: typed.Constant): Value {
  if (value instanceof Uint8Array) return unsupported(at, 'this constant');
  if (typeof value === 'string') return literal(value);
  if (typeof value !== 'object') return scalar(type, constant(valueType(type), value));
  const [re, im] = value.map((part) => constant(valueType(realOfKind(type.kind)), part));
  return scalar(type, complex(re, im));
}
