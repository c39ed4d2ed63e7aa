/** Gives actual arguments to the dummy arguments of an explicit interface, or says why they do not fit. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { plural } from '../../diagnostics/plural.js';
import { closestName } from '../../diagnostics/spelling.js';
import { UNLIMITED } from '../../typed/derived-types.js';
import { declarationOf, isArray } from '../../typed/expressions.js';
import { interfaceOf } from '../../typed/procedures.js';
import type { Declaration, Dummy, Expression } from '../../typed/tree.js';
import { CHARACTER, PROCEDURE } from '../../typed/types.js';
import { isTargetLike, isTypeCompatible } from '../core/association-rules.js';
import { describeType, differenceOf } from '../core/characteristics.js';
import { isTypeless, isWholeArray } from '../core/conversions.js';
import type { EntryPoint } from '../core/scope.js';
import { isAssumedSize } from '../../typed/variables.js';
import type { Actual } from './actual-arguments.js';

export interface Mismatch {
  message: string;
  help?: string;
  /** The actual argument, if it is about one. */
  at?: Place;
  dummy?: Dummy;
}

/**
 * How ranks must agree. A generic name needs them `equal`, or else an `elemental` procedure. A
 * specific name also allows `sequence` association.
 */
export type Ranks = 'equal' | 'elemental' | 'sequence';

/** The arguments in the order of the dummies, with a gap for each optional one that is left out. */
export function associateArguments(
  entry: EntryPoint,
  actuals: readonly Actual[],
  ranks: Ranks,
): (Expression | undefined)[] | Mismatch {
  const ordered = inDummyOrder(entry, actuals);
  if (!Array.isArray(ordered)) return ordered;
  const { name, dummies } = entry.describe();
  if (entry.dummies.some(({ broken }) => broken)) entry.scope.reporter.doubt();
  for (const [i, dummy] of dummies.entries()) {
    const actual = ordered[i];
    const which = `the argument ${dummy.name} of ${name}`;
    if (!actual) {
      if (dummy.optional) continue;
      return { message: `${which} is missing`, help: 'pass it, or declare it OPTIONAL', dummy };
    }
    const { value } = actual;
    const problem =
      dummy.isProcedure || dummy.type === PROCEDURE
        ? procedureProblem(entry.dummies[i].interface, actual, ranks)
        : (typeProblem(dummy, value, ranks) ??
          rankProblem(dummy, value, ranks) ??
          storageProblem(dummy, value));
    if (problem)
      return { message: `${which} ${problem[0]}`, help: problem[1], at: value.at, dummy };
  }
  return ordered.map((actual) => actual?.value);
}

function inDummyOrder(
  entry: EntryPoint,
  actuals: readonly Actual[],
): (Actual | undefined)[] | Mismatch {
  const { name, dummies } = entry.procedure;
  const names = dummies.map((dummy) => dummy.name);
  const list =
    names.length > 0 ? `its arguments are ${names.join(', ')}` : 'leave out the arguments';
  const ordered: (Actual | undefined)[] = dummies.map(() => undefined);
  for (const [position, actual] of actuals.entries()) {
    const { keyword } = actual;
    const at = keyword?.at ?? actual.value.at;
    if (!keyword && actuals[position - 1]?.keyword)
      return { message: 'an argument without a keyword cannot follow one with a keyword', at };
    const index = keyword ? names.indexOf(keyword.name) : position;
    if (keyword && index < 0) {
      const meant = closestName(keyword.name, names);
      return {
        message: `${name} has no argument ${keyword.name}`,
        help: meant ? `did you mean ${meant}?` : list,
        at,
      };
    }
    if (index >= names.length)
      return {
        message: `${name} takes ${plural(names.length, 'argument')}, but is given ${actuals.length}`,
        help: list,
        at,
      };
    if (ordered[index])
      return { message: `the argument ${names[index]} of ${name} is given twice`, at };
    ordered[index] = actual;
  }
  return ordered;
}

type Problem = [problem: string, help?: string] | undefined;

function describeRank(rank: number): string {
  return rank === 0 ? 'a scalar' : `an array of rank ${rank}`;
}

function procedureProblem(wanted: EntryPoint | undefined, actual: Actual, ranks: Ranks): Problem {
  const { value } = actual;
  if (value.op === 'null') return undefined;
  if (value.type !== PROCEDURE) {
    const name = value.op === 'designator' && value.path.length === 0 && value.variable.name;
    return [
      'is a procedure, but is given data',
      name ? `if ${name} is a procedure, add EXTERNAL ${name}` : 'pass the name of a procedure',
    ];
  }
  // A generic name is resolved by what an external procedure is, even without an interface for it.
  const defined =
    value.op === 'procedure' && value.procedure.kind === 'procedure' ? value.procedure : undefined;
  const given = actual.interface?.describe() ?? (ranks === 'sequence' ? undefined : defined);
  const difference = wanted && given && differenceOf(wanted.describe(), given);
  return difference ? [`has another interface: ${difference}`] : undefined;
}

/** NULL() without a mold takes its type and rank from where it stands. */
function isBareNull({ op, type, shape }: Expression): boolean {
  return op === 'null' && type === UNLIMITED && shape.length === 0;
}

function typeProblem({ type, polymorphic }: Dummy, value: Expression, ranks: Ranks): Problem {
  if (!type || isBareNull(value) || (ranks === 'sequence' && isTypeless(value))) return undefined;
  if (value.type === PROCEDURE)
    return ['is data, but is given a procedure', 'pass a variable or a value'];
  if (isTypeCompatible({ type, polymorphic }, value)) return undefined;
  const wanted = describeType({ type, polymorphic });
  return [
    `is ${wanted}, but is given a value that is ${describeType(value)}`,
    `pass a value that is ${wanted}: an argument is never converted`,
  ];
}

function rankProblem(dummy: Dummy, value: Expression, ranks: Ranks): Problem {
  const { rank, assumesShape, indirection, type } = dummy;
  const given = value.shape.length;
  if (ranks === 'elemental' || isBareNull(value)) return undefined;
  if (assumesShape && isWholeArray(value) && isAssumedSize(value.variable)) {
    const { name } = value.variable;
    return [`takes its shape from ${name}, whose last bound is *`, `pass a section of ${name}`];
  }
  if (rank === given) return undefined;
  const isSequence = ranks === 'sequence' && rank > 0 && !assumesShape && !indirection;
  if (isSequence && (isArray(value) || isElement(value) || type === CHARACTER || isTypeless(value)))
    return undefined;
  return [
    `is ${describeRank(rank)}, but is given ${describeRank(given)}`,
    rank === 0 ? 'pass one element, or make the procedure ELEMENTAL' : undefined,
  ];
}

export function isElement(value: Expression): boolean {
  return (
    value.op === 'designator' &&
    !isArray(value) &&
    value.path.some(({ kind }) => kind === 'subscripts')
  );
}

function indirectionOf(value: Expression): Declaration['indirection'] {
  if (value.op !== 'function') return declarationOf(value)?.indirection;
  return interfaceOf(value.call)?.result?.indirection === 'pointer' ? 'pointer' : undefined;
}

function storageProblem({ indirection, intent }: Dummy, value: Expression): Problem {
  if (!indirection || value.op === 'null' || indirectionOf(value) === indirection) return undefined;
  if (indirection === 'allocatable') return ['is ALLOCATABLE, but what it is given is not'];
  if (intent === 'IN' && isTargetLike(value)) return undefined;
  return ['is a POINTER, but what it is given is not'];
}
