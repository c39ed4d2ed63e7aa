/** Types what names storage: variables, array elements, sections and substrings. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { plural } from '../../diagnostics/plural.js';
import { invalid, refuse, unsupported } from '../../diagnostics/reporter.js';
import { numberOf, textConstant, textOf } from '../../typed/constants.js';
import { isSameExpression, SCALAR } from '../../typed/expressions.js';
import type {
  Designator,
  Expression,
  SubstringRange,
  Triplet,
  Variable,
} from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import { extentOf } from '../../typed/variables.js';
import type { Context } from '../core/context.js';
import { refuseAssumedSize } from '../core/conversions.js';
import { describeEntity, isVariable } from '../core/entities.js';
import { baseName, isExpression, isSubstringOfName } from '../core/syntax-walk.js';
import { resolveInteger } from './expressions.js';
import { elementBytes, variableOf } from './variables.js';

const NO_PATH: Designator['path'] = [];

/** Whether `A(1:N)` may stand here, as it may in the list of a READ or WRITE. */
export type Sections = 'with sections' | 'no sections';

export function wholeVariable(variable: Variable, at: Place): Designator {
  const { type, dimensions } = variable;
  const shape = dimensions.length === 0 ? SCALAR : dimensions.map(extentOf);
  const length = type === CHARACTER ? elementBytes(variable) : undefined;
  return { op: 'designator', variable, path: NO_PATH, type, shape, length, at };
}

/** Yields undefined if `node` is some other kind of expression. */
export function resolveDesignator(
  cx: Context,
  node: ast.Expression,
  sections: Sections = 'no sections',
): Designator | undefined {
  const name = baseName(node);
  const entity = name && cx.scope.lookup(name);
  if (!entity || !isVariable(entity)) return undefined;
  const whole = (at: Place) => wholeVariable(variableOf(cx, entity, at), at);
  if (node.kind === 'name') return whole(node.at);
  if (node.kind === 'apply') {
    if (entity.dimensions) return subscripted(cx, whole(node.at), node, sections);
    return isSubstringOfName(node) ? substring(cx, whole(node.at), node.arguments[0]) : undefined;
  }
  if (node.kind !== 'substring' || !entity.dimensions || node.parent.kind !== 'apply')
    return undefined;
  const element = subscripted(cx, whole(node.parent.at), node.parent, 'no sections');
  return substring(cx, element, node.range);
}

/** Something that a statement gives a value. */
export function resolveTarget(cx: Context, node: ast.Expression, sections?: Sections): Designator {
  const target = resolveDesignator(cx, node, sections);
  const name = baseName(node);
  if (!name) invalid(node.at, 'a variable is needed here, not an expression');
  const entity = cx.scope.lookup(name);
  if (target && entity.intent === 'IN')
    invalid(node.at, `${name.name} is INTENT(IN), and cannot be given a value`);
  if (target) return target;
  if (node.kind === 'name' || entity.constant) {
    invalid(node.at, `${name.name} is ${describeEntity(entity)}, and cannot be given a value`);
  }
  invalid(
    node.at,
    `${name.name} is not an array`,
    `declare its bounds, as in DIMENSION ${name.name}(10); a statement function must come before the executable statements`,
  );
}

/** Refuses all of an array as what an assignment defines. */
export function requireScalarTarget(target: Designator): Designator {
  if (target.shape.length === 0) return target;
  unsupported(
    target.at,
    `array syntax (assignment to all of ${target.variable.name})`,
    'assign its elements in a DO loop',
  );
}

export function refuseRank(name: string, rank: number, node: ast.Application): never {
  const given = plural(node.arguments.length, 'subscript');
  invalid(node.at, `${name} has ${plural(rank, 'dimension')}, but is given ${given}`);
}

function subscripted(
  cx: Context,
  array: Designator,
  node: ast.Application,
  sections: Sections,
): Designator {
  const { variable } = array;
  const { name, dimensions } = variable;
  const fits = node.arguments.length === dimensions.length;
  const shape: (number | undefined)[] = [];
  const subscript = (index: ast.Expression) => resolveInteger(cx, index, 'a subscript');
  const subscripts = node.arguments.map((argument, i): Expression | Triplet => {
    if (isExpression(argument)) return subscript(argument);
    if (argument.kind !== 'range') invalid(argument.at, `this is not a subscript of ${name}`);
    if (sections === 'no sections' || !fits)
      unsupported(node.at, `array syntax (a section of ${name})`, 'use a DO loop or an implied DO');
    const { low, high, at } = argument;
    const [first, last] = [low && subscript(low), high && subscript(high)];
    const { lower, upper } = dimensions[i];
    if (!last && upper === '*') refuseAssumedSize(variable, at);
    shape.push(extentOf({ lower: first ?? lower, upper: last ?? upper }));
    return { op: 'triplet', first, last, at };
  });
  if (!fits) refuseRank(name, dimensions.length, node);
  return {
    ...array,
    path: [{ kind: 'subscripts', subscripts }],
    shape: shape.length === 0 ? SCALAR : shape,
  };
}

function substring(cx: Context, parent: Designator, node: ast.Range): Designator {
  if (parent.type !== CHARACTER)
    invalid(node.at, `${parent.variable.name} is not CHARACTER, so it has no substrings`);
  const range = resolveRange(cx, node);
  const path = [...parent.path, { kind: 'substring', ...range } as const];
  return { ...parent, path, length: lengthOf(range, parent) };
}

/** A part of a constant, or of an argument of a statement function. */
export function substringOfValue(
  cx: Context,
  parent: Expression,
  node: ast.Range,
  at: Place,
): Expression {
  const range = resolveRange(cx, node);
  const [text, [from, to]] = [textOf(parent), constantPositions(range, parent)];
  if (text === undefined || from === undefined || to === undefined) {
    const { type, shape } = parent;
    return { op: 'substring', parent, ...range, type, shape, length: lengthOf(range, parent), at };
  }
  if (to < from) return textConstant('', at);
  if (from < 1 || to > text.length)
    refuse(
      'bounds',
      at,
      `the substring (${from}:${to}) is outside a constant of length ${text.length}`,
    );
  return textConstant(text.slice(from - 1, to), at);
}

function resolveRange(cx: Context, { low, high }: ast.Range): SubstringRange {
  const position = (node: ast.Expression) => resolveInteger(cx, node, 'a position in a string');
  return { first: low && position(low), last: high && position(high) };
}

function constantPositions({ first, last }: SubstringRange, parent: Expression) {
  return [first ? numberOf(first) : 1, last ? numberOf(last) : parent.length];
}

function lengthOf(range: SubstringRange, parent: Expression): number | undefined {
  if (range.first && range.last && isSameExpression(range.first, range.last)) return 1;
  const [from, to] = constantPositions(range, parent);
  return from === undefined || to === undefined ? undefined : Math.max(to - from + 1, 0);
}
