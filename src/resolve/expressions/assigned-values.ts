/** A value as it is once it is assigned to something, at run time or as its initial value. */

import type * as ast from '../../ast/ast.js';
import { invalid, refuse, unsupported } from '../../diagnostics/reporter.js';
import { arrayConstant, elementCount, elementsOf } from '../../typed/array-constants.js';
import { encode } from '../../typed/constants.js';
import { isArray } from '../../typed/expressions.js';
import type { Characteristics, Constant, Declaration, Expression } from '../../typed/tree.js';
import { CHARACTER, PROCEDURE, typeName } from '../../typed/types.js';
import { isTypeCompatible } from '../core/association-rules.js';
import type { Context } from '../core/context.js';
import { assignable, describeRank, describeValue, withType } from '../core/conversions.js';
import { mayFold, MOST_DEMANDED, requireConstant } from '../core/folding.js';
import { commonShape } from '../core/shapes.js';
import { resolveObject, resolveOperand } from './expressions.js';
import { characteristicsFrom, elementBytes } from './variables.js';

/** Converts `value` for `name`, and refuses it unless it conforms. */
export function assignedValue(
  cx: Context,
  target: Characteristics,
  name: string,
  value: Expression,
): Expression {
  const { at } = value;
  if (value.op === 'null') invalid(at, 'NULL() is not a value', `write ${name} => NULL()`);
  if (isArray(value) && value.shape.length !== target.shape.length) {
    const ranks = `${describeRank(target)}, and cannot be given ${describeRank(value)}`;
    refuse('shape-mismatch', at, `${name} is ${ranks}`, {
      help: isArray(target)
        ? 'take a section, or use RESHAPE'
        : 'take one element, or reduce the array, as with SUM',
    });
  }
  if (isArray(value)) commonShape([target, value], `${name} and its value`, at);
  if (!target.polymorphic) return assignable(cx, value, target.type, name);
  if (isTypeCompatible(target, value)) return withType(cx, value);
  invalid(at, `${describeValue(value)} does not extend ${typeName(target.type)}`);
}

/** The value of a constant expression of any rank. */
export function resolveConstant(cx: Context, node: ast.Expression, what: string): Constant {
  const demanding: Context = { ...cx, wantsConstant: true };
  const value = resolveOperand(demanding, node);
  if (value.op !== 'constant' && !mayFold(demanding, elementCount(value.shape) ?? 0)) {
    refuse(
      'limit',
      node.at,
      `a constant expression may compute at most ${MOST_DEMANDED} elements`,
      {
        help: 'assign the array in an executable statement',
      },
    );
  }
  return requireConstant(value, what);
}

/** The constant that `value` gives to something with this declaration. A scalar is for each element. */
export function constantFor(
  outer: Context,
  declaration: Declaration,
  value: Constant,
  what: string,
): Constant {
  const cx: Context = { ...outer, wantsConstant: true };
  const wanted = characteristicsFrom(declaration);
  return requireConstant(assignedValue(cx, wanted, declaration.name, value), what);
}

/** All the bytes of something of constant size, once it is given a constant of its type. */
export function storedBytes(declaration: Declaration, value: Constant): Uint8Array {
  const length = elementBytes(declaration)!;
  if (isArray(value)) {
    if (value.type !== CHARACTER || value.length === length) return encode(value);
    return encode(arrayConstant(elementsOf(value), { ...value, length }, value.at));
  }
  const bytes = new Uint8Array(declaration.size!);
  if (bytes.length > 0) bytes.set(encode(value, length));
  for (let done = length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done);
  return bytes;
}

/** Checks the `=> NULL()` of a component. */
export function requireNull(cx: Context, pointer: Declaration, node: ast.Expression): void {
  const { name, type, indirection } = pointer;
  if (indirection !== 'pointer' && type !== PROCEDURE)
    invalid(node.at, `${name} is not a POINTER, so it cannot start with =>`, 'write = instead');
  if (node.kind === 'apply' && resolveObject({ ...cx, wantsConstant: true }, node).op === 'null')
    return;
  unsupported(
    node.at,
    'a default target other than NULL() for a component that points at data',
    `assign it later, with ${name} => ...`,
  );
}
