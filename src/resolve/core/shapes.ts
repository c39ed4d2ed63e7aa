/** Conformance: the arrays in an elemental operation have one shape. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { plural } from '../../diagnostics/plural.js';
import { refuse } from '../../diagnostics/reporter.js';
import { SCALAR } from '../../typed/expressions.js';
import type { Characteristics, Shape } from '../../typed/tree.js';

/**
 * The shape of the operands that are arrays, with every extent that any of them knows. `what` names
 * them, as in "the operands of +".
 */
export function commonShape(
  operands: readonly (Pick<Characteristics, 'shape'> | undefined)[],
  what: string,
  at: Place,
): Shape {
  return operands.reduce((known: Shape, operand) => {
    const shape = operand?.shape ?? SCALAR;
    if (known.length === 0 || shape.length === 0) return known.length === 0 ? shape : known;
    if (known.length !== shape.length) {
      const ranks = `${plural(known.length, 'dimension')} and ${shape.length}`;
      refuse('shape-mismatch', at, `${what} have different ranks: ${ranks}`, {
        help: 'take a section of one, or use RESHAPE or SPREAD',
      });
    }
    return known.map((left, i) => {
      const right = shape[i];
      if (left === undefined || right === undefined || left === right) return left ?? right;
      const extents = `dimension ${i + 1} has ${plural(left, 'element')} in one and ${right} in the other`;
      refuse('shape-mismatch', at, `${what} have different shapes: ${extents}`, {
        help: 'take sections of the same size',
      });
    });
  }, SCALAR);
}
