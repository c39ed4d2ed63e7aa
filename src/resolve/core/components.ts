/** What is known of a derived type besides its layout, and the way to its components by name. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import { closestName } from '../../diagnostics/spelling.js';
import type { Component, DerivedType } from '../../typed/tree.js';
import { realOfKind, typeName, type Type } from '../../typed/types.js';
import type { Context } from './context.js';
import type { UnitScope } from './scope.js';

export interface TypeDefinition {
  syntax: ast.TypeDefinition;
  /** Where it is defined. */
  cx: Context;
  /** Its own procedure pointers, and the statement that declares each. */
  procedureComponents: Map<Component, ast.ProcedureStatement>;
  /** Those of its own components that have a default value. */
  initialized: Set<Component>;
  /** Those of its own components that only its module may name. */
  hidden: Set<Component>;
}

const implicitComponents = new WeakMap<Type, Component[]>();

/** The parts that no statement declares: each ancestor as a whole, or RE and IM. */
function implicitComponentsOf(type: Type): Component[] {
  const part = (name: string, of: Type, offset: number): Component => {
    return { name, type: of, dimensions: [], offset, size: of.size };
  };
  let parts = implicitComponents.get(type);
  if (parts) return parts;
  if (type.base === 'complex')
    parts = ['RE', 'IM'].map((name, i) => part(name, realOfKind(type.kind), i * type.kind));
  else if (type.base === 'derived' && type.parent)
    parts = [
      part(type.parentName ?? type.parent.name, type.parent, 0),
      ...implicitComponentsOf(type.parent),
    ];
  implicitComponents.set(type, (parts ??= []));
  return parts;
}

export function findComponent(type: Type, name: string): Component | undefined {
  const isNamed = (component: Component) => component.name === name;
  const declared = type.base === 'derived' ? type.components.find(isNamed) : undefined;
  return declared ?? implicitComponentsOf(type).find(isNamed);
}

/** The definition that declares a component of `type`, which may be that of an ancestor. */
export function definitionOf(
  cx: Context,
  type: DerivedType,
  component: Component,
): TypeDefinition | undefined {
  return type.parent?.components.includes(component)
    ? definitionOf(cx, type.parent, component)
    : cx.resolution.derivedTypes.get(type);
}

export function requireAccessible(
  cx: Context,
  type: Type,
  component: Component,
  { name, at }: Pick<ast.Name, 'name' | 'at'>,
): void {
  const definition = type.base === 'derived' ? definitionOf(cx, type, component) : undefined;
  if (!definition?.hidden.has(component)) return;
  const module = definition.cx.unit;
  if (isWithin(cx.unit, module)) return;
  invalid(
    at,
    `the component ${name} of ${typeName(type)} is PRIVATE to ${module.name}`,
    `reach it through a procedure of ${module.name}, or make it PUBLIC`,
  );
}

/** `owner` names what has the type. */
export function refuseComponent(type: Type, owner: string, { name, at }: ast.Name): never {
  if (type.base !== 'derived') invalid(at, `${owner} is ${typeName(type)}, and has no components`);
  if (type.name === '*')
    invalid(at, `${owner} is CLASS(*), and has no components`, 'find its type with SELECT TYPE');
  const names = type.components.map((component) => component.name);
  const meant = closestName(name, [...names, ...type.bindings.keys()]);
  const listed = names.length > 0 && names.length <= 12 ? `it has ${names.join(', ')}` : undefined;
  invalid(
    at,
    `${typeName(type)} has no component ${name}`,
    meant ? `did you mean ${meant}?` : listed,
  );
}

/** Whether `unit` is `outer`, or one that it contains. */
export function isWithin(unit: UnitScope | undefined, outer: UnitScope): boolean {
  return unit !== undefined && (unit === outer || isWithin(unit.host?.local.unit, outer));
}
