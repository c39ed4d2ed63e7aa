/** Types what names storage: variables, and their elements, sections, components and substrings. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import { textConstant, textOf } from '../../typed/constants.js';
import { declarationOf, isArray } from '../../typed/expressions.js';
import type { Component, Designator, Expression, Selector, Variable } from '../../typed/tree.js';
import { CHARACTER, PROCEDURE } from '../../typed/types.js';
import {
  isThroughPointer,
  nameOf,
  requireDefinable,
  type Defined,
} from '../core/association-rules.js';
import { findComponent, isWithin, requireAccessible } from '../core/components.js';
import type { Context } from '../core/context.js';
import { requireKnownSize } from '../core/conversions.js';
import { describeEntity, isVariable } from '../core/entities.js';
import { baseName, isSubstringOfName } from '../core/syntax-walk.js';
import { resolveObject } from './expressions.js';
import { constantPositions, lengthOf, resolveRange, resolveSubscripts } from './subscripts.js';
import { characteristicsFrom, variableOf } from './variables.js';

const NO_PATH: Designator['path'] = [];

export function wholeVariable(variable: Variable, at: Place): Designator {
  const { type, shape, length, polymorphic } = characteristicsFrom(variable);
  const whole: Designator = { op: 'designator', variable, path: NO_PATH, type, shape, length, at };
  return polymorphic ? { ...whole, polymorphic } : whole;
}

/** A named constant array as a designator, for a place where its bounds count. */
export function withBoundsKept(value: Expression): Expression {
  return value.op === 'constant' && value.variable
    ? wholeVariable(value.variable, value.at)
    : value;
}

/** A variable or a part of one. Yields undefined if `node` is some other kind of expression. */
export function resolveDesignator(cx: Context, node: ast.Expression): Designator | undefined {
  const name = baseName(node);
  return name && isVariable(cx.scope.lookup(name)) ? resolvePart(cx, node) : undefined;
}

/** The same, or a named constant that has parts, or a part of that. */
export function resolvePart(cx: Context, node: ast.Expression): Designator | undefined {
  const { at } = node;
  if (node.kind === 'substring') {
    const parent = resolvePart(cx, node.parent);
    return parent && substring(cx, parent, node.range);
  }
  if (node.kind === 'component') {
    const parent = resolvePart(cx, node.parent);
    const component = parent && findComponent(parent.type, node.name.name);
    if (!component || (component.type === PROCEDURE && node.arguments)) return undefined;
    requireAccessible(cx, parent.type, component, node.name);
    const part = selectComponent(parent, component, at);
    const { arguments: args } = node;
    return withParentShape(args ? applied(cx, part, { arguments: args, at }) : part, parent);
  }
  if (node.kind !== 'name' && node.kind !== 'apply') return undefined;
  const entity = cx.scope.lookup(node.kind === 'name' ? node : node.name);
  const constant = entity.constant?.variable;
  if (!constant && !isVariable(entity)) return undefined;
  if (node.kind === 'apply' && !entity.dimensions && !isSubstringOfName(node)) return undefined;
  const whole = wholeVariable(constant ?? variableOf(cx, entity, at), at);
  return node.kind === 'name' ? whole : applied(cx, whole, node);
}

function extended(parent: Designator, step: Selector): Designator {
  return { ...parent, path: [...parent.path, step] };
}

function selectComponent(parent: Designator, component: Component, at: Place): Designator {
  const { variable, path } = extended(requireKnownSize(parent), { kind: 'component', component });
  const { name, indirection } = component;
  if (isArray(parent) && indirection) {
    const message = `${name} is ${indirection.toUpperCase()}, so it cannot be taken from each element of an array`;
    invalid(at, message, `give ${nameOf(parent)} a single subscript in each dimension`);
  }
  return { op: 'designator', variable, path, ...characteristicsFrom(component), at };
}

/** A part of each element of an array is an array too. */
function withParentShape(part: Designator, parent: Designator): Designator {
  if (!isArray(parent)) return part;
  if (!isArray(part)) return { ...part, shape: parent.shape };
  const message = `${nameOf(part)} would be an array of arrays`;
  invalid(part.at, message, 'give one of the two a single subscript in each dimension');
}

/** `part(arguments)`: subscripts or, of a scalar, a substring. */
function applied(
  cx: Context,
  part: Designator,
  node: Pick<ast.Application, 'arguments' | 'at'>,
): Designator {
  const declaration = declarationOf(part)!;
  if (declaration.dimensions.length === 0) {
    const [range] = node.arguments;
    if (node.arguments.length === 1 && range.kind === 'range') return substring(cx, part, range);
    invalid(node.at, `${nameOf(part)} is not an array`);
  }
  const { subscripts, shape } = resolveSubscripts(cx, declaration, node);
  return { ...part, path: [...part.path, { kind: 'subscripts', subscripts }], shape };
}

function substring(cx: Context, parent: Designator, node: ast.Range): Designator {
  if (parent.type !== CHARACTER) {
    const help = isArray(parent) ? undefined : `if it is an array, declare its bounds`;
    invalid(node.at, `${nameOf(parent)} is not CHARACTER, so it has no substrings`, help);
  }
  if (parent.path.at(-1)?.kind === 'substring')
    invalid(node.at, `${nameOf(parent)} is not a CHARACTER array`);
  const range = resolveRange(cx, node);
  return { ...extended(parent, { kind: 'substring', ...range }), length: lengthOf(range, parent) };
}

/** Something that a statement gives a value. */
export function resolveTarget(
  cx: Context,
  node: ast.Expression,
  defines: Defined = 'value',
): Designator {
  const target = resolveDesignator(cx, node);
  const name = baseName(node);
  if (!name) invalid(node.at, 'a variable is needed here, not an expression');
  const entity = cx.scope.lookup(name);
  if (target) {
    const module = entity.owner.unit;
    if (entity.protected && !isWithin(cx.unit, module) && !isThroughPointer(target, defines))
      invalid(node.at, `${name.name} is PROTECTED, so only ${module.name} can change it`);
    return requireDefinable(target, defines);
  }
  if (node.kind === 'name' || entity.constant) {
    invalid(node.at, `${name.name} is ${describeEntity(entity)}, and cannot be given a value`);
  }
  if (node.kind === 'component' || (node.kind === 'substring' && node.parent.kind !== 'apply')) {
    resolveObject(cx, node);
    invalid(node.at, 'a variable is needed here, not an expression');
  }
  invalid(
    node.at,
    `${name.name} is not an array`,
    `declare its bounds, as in DIMENSION ${name.name}(10); a statement function must come before the executable statements`,
  );
}

/** A pointer or, if `least` allows it, an allocatable, whose association a statement changes. */
export function resolveDescriptor(
  cx: Context,
  node: ast.Name | ast.Component,
  least: 'pointer' | 'allocatable',
): Designator {
  const object = resolveTarget(cx, node, 'association');
  const indirection = declarationOf(object)?.indirection;
  if (object.type === PROCEDURE || indirection === 'pointer' || indirection === least)
    return object;
  const [name, wanted] = [
    nameOf(object),
    least === 'pointer' ? 'a POINTER' : 'ALLOCATABLE or a POINTER',
  ];
  const shape = isArray(object) ? `, with the bounds (${object.shape.map(() => ':').join()})` : '';
  invalid(node.at, `${name} is not ${wanted}`, `declare it ${least.toUpperCase()}${shape}`);
}

/** A part of a constant, or of an argument of a statement function. */
export function substringOfValue(
  cx: Context,
  parent: Expression,
  node: ast.Range,
  at: Place,
): Expression {
  const range = resolveRange(cx, node);
  const [text, [from, to]] = [textOf(parent), constantPositions(range, parent.length)];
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
