/** The designators whose subscripts are constants: where their elements lie, and their values. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { refuse } from '../../diagnostics/reporter.js';
import { elementCount, elementSize, elementsOf, scalarFrom } from '../../typed/array-constants.js';
import { numberOf } from '../../typed/constants.js';
import { characteristicsOf, isArray } from '../../typed/expressions.js';
import type { Declaration, Designator, Expression, Selector, Triplet } from '../../typed/tree.js';
import { extentOf } from '../../typed/variables.js';
import { operandsOf } from '../../typed/walk.js';
import { declarationsOf } from '../core/association-rules.js';
import type { Context } from '../core/context.js';
import { mayFold } from '../core/folding.js';
import { constantPositions, constantSequence } from './subscripts.js';
import { elementBytes } from './variables.js';

/** Is told of a subscript or a position that is out of bounds. */
type OnFault = (at: Place, message: string) => void;

export const refuseBounds: OnFault = (at, message) => refuse('bounds', at, message);

/**
 * The offset in its variable of each element, in array element order. All that the designator goes
 * through has a constant size and is no pointer, and all its operands are constants.
 */
export function elementOffsets(designator: Designator, onFault: OnFault): number[] {
  let offsets = [0];
  let part: Declaration = designator.variable;
  let isSubscripted = false;
  const select = (subscripts?: (Expression | Triplet)[]): void => {
    if (isSubscripted) return;
    isSubscripted = true;
    let stride = elementBytes(part)!;
    part.dimensions.forEach((dimension, i) => {
      const steps = positionsIn(part, i, subscripts?.[i], onFault).map((n) => n * stride);
      offsets = steps.flatMap((step) => offsets.map((offset) => offset + step));
      stride *= extentOf(dimension)!;
    });
  };
  const move = (distance: number) => (offsets = offsets.map((offset) => offset + distance));
  for (const step of designator.path) {
    select(step.kind === 'subscripts' ? step.subscripts : undefined);
    if (step.kind === 'substring') move(substringStart(part, step, designator.at, onFault));
    if (step.kind !== 'component') continue;
    move(step.component.offset);
    [part, isSubscripted] = [step.component, false];
  }
  select();
  return offsets;
}

/** Counted from zero. */
function positionsIn(
  { name, dimensions }: Declaration,
  i: number,
  subscript: Expression | Triplet | undefined,
  onFault: OnFault,
): number[] {
  const [lower, upper] = [numberOf(dimensions[i].lower)!, numberOf(dimensions[i].upper)!];
  const position = (index: number): number => {
    if (index < lower || index > upper) {
      const message = `the subscript ${index} is outside the bounds ${lower}:${upper} of ${name}`;
      onFault(subscript!.at, message);
    }
    return index - lower;
  };
  if (subscript?.op === 'constant') return elementsOf(subscript).map((n) => position(numberOf(n)!));
  const triplet = subscript?.op === 'triplet' ? subscript : {};
  const { first, step, count } = constantSequence(triplet, dimensions[i])!;
  const inBounds = Math.min(count, Math.max(upper - lower + 1, 0) + 1);
  return Array.from({ length: inBounds }, (_, n) => position(first + n * step));
}

function substringStart(
  parent: Declaration,
  range: Selector & { kind: 'substring' },
  at: Place,
  onFault: OnFault,
): number {
  const length = elementBytes(parent)!;
  const [first, last] = constantPositions(range, length) as number[];
  if (last < first) return 0;
  if (first < 1 || last > length)
    onFault(at, `the substring (${first}:${last}) is outside ${parent.name}, of length ${length}`);
  return first - 1;
}

/** A part of a named constant is a constant, if its subscripts are. Any other stays as it is. */
export function foldedPart(cx: Context, part: Designator): Expression {
  const { variable, type, at } = part;
  if (
    !variable.isConstant ||
    !mayFold(cx, elementCount(part.shape)) ||
    declarationsOf(part).some(({ indirection }) => indirection) ||
    operandsOf(part).some(({ op }) => op !== 'constant')
  )
    return part;
  // A subscript that is out of bounds may be in a branch that is never taken.
  const faults: Place[] = [];
  const offsets = elementOffsets(part, cx.wantsConstant ? refuseBounds : (at) => faults.push(at));
  if (faults.length > 0) return part;
  const [{ bytes }] = variable.placement!.block.initialValues;
  const size = elementSize(part);
  const value = new Uint8Array(offsets.length * size);
  offsets.forEach((offset, i) => value.set(bytes.subarray(offset, offset + size), i * size));
  if (!isArray(part)) return scalarFrom(value, type, at);
  return { op: 'constant', ...characteristicsOf(part), value, at };
}
