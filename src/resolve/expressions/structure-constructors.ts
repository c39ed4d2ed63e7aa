/** Types structure constructors. One whose values are constants becomes a constant. */

import type * as ast from '../../ast/ast.js';
import { plural } from '../../diagnostics/plural.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { scalarFrom } from '../../typed/array-constants.js';
import { isArray, SCALAR } from '../../typed/expressions.js';
import type { Component, DerivedType, Expression } from '../../typed/tree.js';
import { PROCEDURE, typeName } from '../../typed/types.js';
import { asPointerTarget } from '../core/association-rules.js';
import {
  definitionOf,
  findComponent,
  refuseComponent,
  requireAccessible,
} from '../core/components.js';
import type { Context } from '../core/context.js';
import { requireKnownSize } from '../core/conversions.js';
import { isExpression } from '../core/syntax-walk.js';
import { assignedValue, storedBytes } from './assigned-values.js';
import { resolveObject } from './expressions.js';
import { resolveProcedureTarget } from './procedure-pointers.js';
import { characteristicsFrom } from './variables.js';

export function resolveStructureConstructor(
  cx: Context,
  type: DerivedType,
  node: Pick<ast.Application, 'arguments' | 'at'>,
): Expression {
  const { at } = node;
  if (cx.resolution.derivedTypes.get(type)?.syntax.abstract)
    invalid(at, `${typeName(type)} is ABSTRACT, so there is no value of it`);
  const values = readValues(cx, type, node.arguments);
  const given = new Set(values.flatMap(({ component }) => covered(type, component)));
  const missing = type.components.find(
    (component) =>
      !given.has(component) &&
      component.indirection !== 'allocatable' &&
      !definitionOf(cx, type, component)?.initialized.has(component),
  );
  if (missing)
    invalid(at, `this gives no value to ${missing.name}, which has no default in ${type.name}`);
  if (type.defaultProcedures) {
    if (cx.wantsConstant) unsupported(at, 'a constant of a type that has a procedure as a default');
    return { op: 'structure', values, type, shape: SCALAR, at };
  }
  const bytes = type.defaults?.slice() ?? new Uint8Array(type.size);
  for (const { component, value } of values) {
    const { offset, size, indirection } = component;
    if (value.op === 'null') bytes.fill(0, offset, offset + size);
    else if (value.op === 'constant' && !indirection)
      bytes.set(storedBytes(component, value), offset);
    else return { op: 'structure', values, type, shape: SCALAR, at };
  }
  return scalarFrom(bytes, type, at);
}

/** The declared components that a value is for: one, or all those of an ancestor. */
function covered(type: DerivedType, component: Component): Component[] {
  return type.components.includes(component)
    ? [component]
    : (component.type as DerivedType).components;
}

function readValues(cx: Context, type: DerivedType, args: readonly ast.Argument[]) {
  const given = new Set<Component>();
  return args.map((argument, i) => {
    const { at } = argument;
    const node = argument.kind === 'keyword' ? argument.value : argument;
    if (!isExpression(node)) invalid(at, `this is not a value for a component of ${type.name}`);
    if (argument.kind !== 'keyword' && args[i - 1]?.kind === 'keyword')
      invalid(at, 'after a value with a keyword, each one needs its keyword');
    let component: Component | undefined =
      argument.kind === 'keyword'
        ? (findComponent(type, argument.keyword.name) ??
          refuseComponent(type, type.name, argument.keyword))
        : type.components[given.size];
    const resolve = component?.type === PROCEDURE ? resolveProcedureTarget : resolveObject;
    const value = resolve(cx, node);
    if (i === 0 && node === argument && value.type !== component?.type && !component?.polymorphic)
      component = ancestorComponent(type, value) ?? component;
    if (!component)
      invalid(at, `${typeName(type)} has only ${plural(type.components.length, 'component')}`);
    requireAccessible(cx, type, component, { name: component.name, at });
    for (const part of covered(type, component)) {
      if (given.has(part)) invalid(at, `${part.name} is given a value twice`);
      given.add(part);
    }
    return { component, value: valueFor(cx, component, value) };
  });
}

/** As in gfortran, the first value may be one of the type that is extended. */
function ancestorComponent(type: DerivedType, value: Expression): Component | undefined {
  if (value.type.base !== 'derived' || isArray(value)) return undefined;
  const component = findComponent(type, value.type.name);
  return component && !type.components.includes(component) ? component : undefined;
}

function valueFor(cx: Context, component: Component, value: Expression): Expression {
  const { name, type, indirection } = component;
  const wanted = characteristicsFrom(component);
  if (type === PROCEDURE) return value;
  if (indirection === 'pointer' || (indirection && value.op === 'null'))
    return asPointerTarget(wanted, name, value);
  return assignedValue(cx, wanted, name, requireKnownSize(value));
}
