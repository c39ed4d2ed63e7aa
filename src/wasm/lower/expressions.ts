/** Lowers expressions. Their checks and effects are emitted as steps, and the rest is a Value. */

import type { Expression } from '../../program/expressions.js';
import { constant, not, select, set } from '../ir/build.js';
import type { Value } from '../ir/nodes.js';
import { someValue } from '../ir/walk.js';
import { type Activation, localsFor } from './activation.js';
import { binary, compare, convert, unary } from './arithmetic.js';
import { lowerCall } from './calls.js';
import { lowerMath } from './math.js';
import { locate, readReference } from './references.js';
import { lowerService } from './services.js';
import { allocate } from './stack.js';
import { lowerList } from './statements.js';
import { lowerTextEquality } from './text.js';

type Node<Op> = Extract<Expression, { op: Op }>;

/** For an expression that is not complex. */
export function lowerValue(cx: Activation, node: Expression): Value {
  return lowerParts(cx, node)[0];
}

/** The parts of all the operands, as they are when each is evaluated. */
export function lowerOperands(cx: Activation, nodes: readonly Expression[]): Value[] {
  return cx.builder.inOrder(nodes, (node) => lowerParts(cx, node)).flat();
}

export function lowerParts(cx: Activation, node: Expression): Value[] {
  const { builder } = cx;
  switch (node.op) {
    case 'constant':
      return [constant(node.type, node.value)];
    case 'load':
      return readReference(cx, node.from);
    case 'address':
      return [locate(cx, node.of).address];
    case 'unary':
      return unary(builder, node.operator, lowerParts(cx, node.operand));
    case 'binary': {
      const [left, right] = builder.inOrder([node.left, node.right], (side) =>
        lowerParts(cx, side),
      );
      return binary(cx, node, left, right);
    }
    case 'compare': {
      const text = lowerTextEquality(cx, node);
      if (text) return [text];
      const [left, right] = lowerOperands(cx, [node.left, node.right]);
      return [compare(node.operator, left, right)];
    }
    case 'convert':
      return lowerParts(cx, node.operand).map((part) => convert(builder, part, node.type));
    case 'select':
      return lowerSelect(cx, node);
    case 'math':
      return lowerMath(cx, node, lowerOperands(cx, node.args));
    case 'sequence':
      lowerList(cx, node.first);
      return lowerParts(cx, node.value);
    case 'allocate':
      return [allocate(cx, lowerValue(cx, node.size), node.at)];
    case 'call':
      return lowerCall(cx, node);
    case 'service':
      return [lowerService(cx, node)];
  }
}

function isCostly(value: Value): boolean {
  return someValue(value, (part) =>
    part.op === 'load'
      ? !part.place.alwaysValid
      : part.op === 'apply' && /call|div|rem|sqrt/.test(part.operator),
  );
}

function lowerSelect(cx: Activation, node: Node<'select'>): Value[] {
  const { builder } = cx;
  const condition = lowerValue(cx, node.condition);
  if (condition.op === 'constant') return lowerParts(cx, condition.value ? node.then : node.else);
  const arms: Value[][] = [];
  const steps = [node.then, node.else].map((arm) =>
    builder.collect(() => arms.push(lowerParts(cx, arm))),
  );
  if (steps.flat().length === 0 && arms[0].length === 1 && !arms.flat().some(isCostly)) {
    return [select(condition, arms[0][0], arms[1][0])];
  }
  const result = localsFor(node.type);
  const [then, otherwise] = arms.map((parts, arm) => [
    ...steps[arm],
    ...parts.map((part, i) => set(result[i], part)),
  ]);
  builder.emit({ kind: 'if', condition, then, else: otherwise });
  return result;
}

function isConstant(node: Expression, truth: boolean): boolean {
  return node.op === 'constant' && Boolean(node.value) === truth;
}

/** The operands of .AND. or .OR., and the truth of the first that settles the matter. */
function connective(node: Expression): { operands: Expression[]; settling: boolean } | undefined {
  if (node.op !== 'select') return undefined;
  if (isConstant(node.else, false))
    return { operands: [node.condition, node.then], settling: false };
  if (isConstant(node.then, true)) return { operands: [node.condition, node.else], settling: true };
  return undefined;
}

/** The operand of a .NOT. that is itself made of connectives. */
function negated(node: Expression): Expression | undefined {
  const isNot = node.op === 'compare' && node.operator === 'eq' && isConstant(node.right, false);
  return isNot && node.left.type === 'i32' && isCompound(node.left) ? node.left : undefined;
}

export function isCompound(node: Expression): boolean {
  return connective(node) !== undefined || negated(node) !== undefined;
}

/** Lowers a condition as control flow: `jump` is emitted wherever its truth turns out to be `sense`. */
export function jumpIf(cx: Activation, node: Expression, sense: boolean, jump: () => void): void {
  const { builder } = cx;
  const opposite = negated(node);
  if (opposite) return jumpIf(cx, opposite, !sense, jump);
  const joined = connective(node);
  if (!joined) {
    const value = lowerValue(cx, node);
    return builder.when(sense ? value : not(value), jump);
  }
  const [first, second] = joined.operands;
  builder.enclose((skip) => {
    jumpIf(cx, first, joined.settling, joined.settling === sense ? jump : skip);
    jumpIf(cx, second, sense, jump);
  });
}
