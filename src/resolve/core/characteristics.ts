/** The characteristics of procedures, in words, and where those of two differ. */

import { plural } from '../../diagnostics/plural.js';
import type { Characteristics, Dummy, FunctionResult, Interface } from '../../typed/tree.js';
import { PROCEDURE, typeName } from '../../typed/types.js';

export function describeType({
  type,
  polymorphic,
}: Pick<Characteristics, 'type' | 'polymorphic'>): string {
  if (type === PROCEDURE) return 'a procedure';
  return polymorphic && type.base === 'derived' ? `CLASS(${type.name})` : typeName(type);
}

/** As in `REAL(:,:)`. */
export function describeData(
  data: Pick<Characteristics, 'type' | 'polymorphic'>,
  rank: number,
): string {
  return describeType(data) + (rank === 0 ? '' : `(${Array(rank).fill(':').join(',')})`);
}

/** What tells it from another in a generic reference. */
export function describeDummy({ type, polymorphic, rank, isProcedure }: Dummy): string {
  return describeData({ type: isProcedure || !type ? PROCEDURE : type, polymorphic }, rank);
}

function withIndirection(text: string, { indirection }: Dummy | FunctionResult): string {
  return indirection ? `${text}, ${indirection.toUpperCase()}` : text;
}

/** The same, and how it is passed. Arrays of explicit shape and of assumed size are all alike. */
function spellDummy(dummy: Dummy): string {
  const { rank, assumesShape, indirection, byValue } = dummy;
  const isSequence = rank > 0 && !assumesShape && !indirection;
  const text = isSequence ? `${describeDummy({ ...dummy, rank: 0 })}(*)` : describeDummy(dummy);
  return withIndirection(byValue ? `${text}, VALUE` : text, dummy);
}

function spellResult({ result }: Interface): string {
  if (!result) return 'a subroutine';
  return `a function that yields ${withIndirection(describeData(result, result.shape.length), result)}`;
}

/** Why `given` cannot be called as if it were `expected`. The passed object of a binding may differ. */
export function differenceOf(
  expected: Interface,
  given: Interface,
  passed?: number,
): string | undefined {
  const { name, dummies } = given;
  if (spellResult(given) !== spellResult(expected))
    return `${name} is ${spellResult(given)}, and not ${spellResult(expected)}`;
  if (dummies.length !== expected.dummies.length)
    return `${name} takes ${plural(dummies.length, 'argument')}, and not ${expected.dummies.length}`;
  for (const [i, dummy] of dummies.entries()) {
    const wanted = expected.dummies[i];
    // A dummy procedure that is only passed on looks like data.
    if (i === passed || dummy.isProcedure || wanted.isProcedure) continue;
    if (spellDummy(dummy) !== spellDummy(wanted))
      return `the argument ${dummy.name} of ${name} is ${spellDummy(dummy)}, and not ${spellDummy(wanted)}`;
  }
  return undefined;
}
