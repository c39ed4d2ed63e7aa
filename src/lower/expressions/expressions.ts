/** Lowers expressions. What must run first, such as filling a temporary, is emitted to the frame. */

import { compare, complex, constant, convert, int, or, saturated } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type * as typed from '../../typed/tree.js';
import { PROCEDURE, realOfKind } from '../../typed/types.js';
import { arrayOf, broadcast, copyOf, type ArrayValue } from '../core/arrays.js';
import { withBindings, type Context } from '../core/context.js';
import { Descriptor, objectOf, type Stored } from '../core/descriptor.js';
import { designatedValue } from '../core/designated.js';
import type { Designated } from '../core/instances.js';
import { valueType } from '../core/representation.js';
import { substringOf } from '../core/text.js';
import {
  asScalar,
  asText,
  literal,
  logical,
  scalar,
  type Scalar,
  type Text,
  type Value,
} from '../core/values.js';
import { constantObject } from '../core/views.js';
import { FUNCTION_LOWERINGS, SUBROUTINE_LOWERINGS } from '../intrinsics/catalogue.js';
import { Invocation, type ArgumentLowering } from '../intrinsics/invocation.js';
import { procedureValue } from './adapters.js';
import { isElemental, lowerArray, lowerArrayOrScalar } from './array-expressions.js';
import { lowerFunctionReference } from './calls.js';
import { constructStructure } from './constructors.js';
import { designate, designateTarget, follow, isPresent, lowerRange } from './designators.js';
import { lowerBinary, lowerUnary } from './operators.js';

const ARGUMENTS: ArgumentLowering = {
  value: lowerValue,
  array: lowerArray,
  locate,
  target: designateTarget,
  storage: lowerStorage,
  isPresent,
};

/** A scalar, or the element in hand of an elemental operation. */
export function lowerValue(cx: Context, node: typed.Expression): Value {
  const operand = cx.operands?.get(node);
  if (operand) return 'reference' in operand ? designatedValue(operand) : operand;
  switch (node.op) {
    case 'constant':
      return lowerConstant(cx, node);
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
    case 'intrinsic': {
      const result = lowerIntrinsicFunction(cx, node);
      return 'extents' in result ? misplaced(node) : result;
    }
    case 'function': {
      const result = lowerFunctionReference(cx, node);
      return 'kind' in result ? result : designatedValue(objectOf(result));
    }
    case 'bound':
      return boundValue(cx, node.binding);
    case 'let':
      return lowerValue(
        bind(cx, node.definitions, (code) => cx.frame.once(code)),
        node.value,
      );
    case 'structure':
      return designatedValue(constructStructure(cx, node));
    case 'procedure':
      return scalar(PROCEDURE, procedureValue(cx, node));
    case 'null':
      return node.type === PROCEDURE ? scalar(PROCEDURE, int(0)) : misplaced(node);
    case 'typeTest':
      return logical(testType(cx, node));
    case 'array':
      return misplaced(node);
  }
}

export function misplaced({ op }: typed.Expression): never {
  throw new Error(`an expression of the kind ${op} has the wrong rank, or no value`);
}

/** Where an expression is in memory, if it is a variable. */
export function locate(cx: Context, node: typed.Expression): Designated | undefined {
  const operand = cx.operands?.get(node);
  if (operand) return 'reference' in operand ? operand : undefined;
  return node.op === 'designator' ? designate(cx, node) : undefined;
}

/** Any expression in memory: a pointer or an allocatable as its descriptor, and a value as a copy. */
export function lowerStorage(cx: Context, node: typed.Expression): Stored {
  const at = cx.lowering.site(node.at);
  const isOperand = cx.operands?.has(node);
  if (node.op === 'designator' && !isOperand) {
    const stored = follow(cx, node);
    return stored instanceof Descriptor || !stored.vectors
      ? stored
      : copyOf(cx, arrayOf(stored), at);
  }
  if (node.op === 'function' && !isOperand && !isElemental(node)) {
    const result = lowerFunctionReference(cx, node);
    return 'kind' in result ? copyOf(cx, broadcast(result, []), at) : result;
  }
  const variable = isOperand && locate(cx, node);
  if (variable) return variable;
  const value = lowerArrayOrScalar(cx, node);
  return value.stored && !value.stored.vectors ? value.stored : copyOf(cx, value, at);
}

export function lowerIntrinsicFunction(
  cx: Context,
  node: typed.IntrinsicFunction,
): Value | ArrayValue {
  return FUNCTION_LOWERINGS[node.name](new Invocation(cx, node, ARGUMENTS));
}

export function lowerIntrinsicSubroutine(cx: Context, node: typed.IntrinsicCall): void {
  SUBROUTINE_LOWERINGS[node.name](new Invocation(cx, node, ARGUMENTS));
}

function testType(cx: Context, { object, tested, exactly }: typed.TypeTest): Expression {
  const tag = cx.frame.once(dynamicTag(cx, object));
  const matching = exactly ? [tested] : cx.lowering.extensionsOf(tested);
  return matching
    .map((type) => compare('eq', tag, int(cx.lowering.tagOf(type))))
    .reduce(or, int(0));
}

export function dynamicTag(cx: Context, node: typed.Expression): Expression {
  const { type, dynamic } = objectOf(lowerStorage(cx, node));
  return dynamic?.tag ?? int(cx.lowering.tagOf(type));
}

/** A number or a logical value. */
function lowerScalar(cx: Context, node: typed.Expression): Scalar {
  return asScalar(lowerValue(cx, node));
}

export function lowerCode(cx: Context, node: typed.Expression): Expression {
  return lowerScalar(cx, node).code;
}

function lowerText(cx: Context, node: typed.Expression): Text {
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

function lowerConstant(cx: Context, node: typed.Constant): Value {
  const { type, value } = node;
  if (value instanceof Uint8Array) return designatedValue(constantObject(cx, node, value));
  if (typeof value === 'string') return literal(value);
  if (typeof value !== 'object') return scalar(type, constant(valueType(type), value));
  const [re, im] = value.map((part) => constant(valueType(realOfKind(type.kind)), part));
  return scalar(type, complex(re, im));
}
