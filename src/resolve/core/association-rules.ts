/** What may be given a value, and what a pointer may be associated with. */

import { invalid, refuse } from '../../diagnostics/reporter.js';
import { extendsType, UNLIMITED } from '../../typed/derived-types.js';
import { isArray } from '../../typed/expressions.js';
import { yieldsPointer } from '../../typed/procedures.js';
import type { Characteristics, Declaration, Designator, Expression } from '../../typed/tree.js';
import { typeName } from '../../typed/types.js';
import { describeRank, describeValue } from './conversions.js';

/** The variable of a designator, and each component that it goes through. */
export function declarationsOf({ variable, path }: Designator): Declaration[] {
  return [variable, ...path.flatMap((step) => (step.kind === 'component' ? step.component : []))];
}

/** As in `A%B%C`, without subscripts. */
export function nameOf(designator: Designator): string {
  return declarationsOf(designator)
    .map(({ name }) => name)
    .join('%');
}

function isPointer({ indirection }: Declaration): boolean {
  return indirection === 'pointer';
}

/** Whether it is the target of a pointer, or a part of one, and so no part of its variable. */
export function isThroughPointer(designator: Designator, defines: Defined = 'value'): boolean {
  return declarationsOf(designator)
    .slice(0, defines === 'value' ? undefined : -1)
    .some(isPointer);
}

/** What a statement changes: the value of a variable, or what a pointer or allocatable stands for. */
export type Defined = 'value' | 'association';

export function requireDefinable(designator: Designator, defines: Defined = 'value'): Designator {
  const { variable, at } = designator;
  if (variable.dummy?.intent !== 'IN' || isThroughPointer(designator, defines)) return designator;
  const change = defines === 'value' ? 'given a value' : 'allocated, freed or pointed elsewhere';
  invalid(
    at,
    `${variable.name} is INTENT(IN), and cannot be ${change}`,
    'declare it INTENT(INOUT), or work on a copy',
  );
}

/** Whether a pointer may be associated with it. */
export function isTargetLike(value: Expression): boolean {
  if (yieldsPointer(value)) return true;
  return value.op === 'designator' && (value.variable.target === true || isThroughPointer(value));
}

export function hasVectorSubscript({ path }: Designator): boolean {
  return path.some(
    (step) =>
      step.kind === 'subscripts' &&
      step.subscripts.some((subscript) => subscript.op !== 'triplet' && isArray(subscript)),
  );
}

/** Whether an object that is declared as `wanted` may stand for one of the type of `given`. */
export function isTypeCompatible(
  wanted: Pick<Characteristics, 'type' | 'polymorphic'>,
  given: Pick<Characteristics, 'type'>,
): boolean {
  return wanted.polymorphic ? extendsType(given.type, wanted.type) : given.type === wanted.type;
}

/** `target`, as what the data pointer `name` is made to point at. */
export function asPointerTarget(
  pointer: Characteristics,
  name: string,
  target: Expression,
  isRemapped = false,
): Expression {
  const { type, shape, length } = pointer;
  const { at } = target;
  if (target.op === 'null') return { op: 'null', type, shape, at };
  if (!isTargetLike(target)) {
    if (target.op !== 'designator')
      invalid(at, `${name} can only point at a variable, and this is a value`, 'assign it with =');
    const { name: variable } = target.variable;
    invalid(
      at,
      `${variable} is not a TARGET, so ${name} cannot point at it`,
      `declare ${variable} with the TARGET attribute`,
    );
  }
  if (target.op === 'designator' && hasVectorSubscript(target))
    invalid(at, 'a pointer cannot point at a section with a vector subscript');
  if (!isTypeCompatible(pointer, target) && !(target.type === UNLIMITED && type.base === 'derived'))
    invalid(at, `${name} is ${typeName(type)}, and cannot point at ${describeValue(target)}`);
  if (isRemapped ? !isArray(target) : shape.length !== target.shape.length) {
    const ranks = `${describeRank(pointer)}, and cannot point at ${describeRank(target)}`;
    refuse('shape-mismatch', at, `${name} is ${ranks}`);
  }
  if (length !== undefined && target.length !== undefined && length !== target.length)
    invalid(at, `${name} has length ${length}, and cannot point at length ${target.length}`);
  return target;
}
