/** The procedures of a derived type: its bindings, and its components that are procedure pointers. */

import type * as ast from '../../ast/ast.js';
import { related } from '../../diagnostics/diagnostic.js';
import { invalid, refuse, unsupported } from '../../diagnostics/reporter.js';
import type { DerivedType } from '../../typed/tree.js';
import type { Context, TypeProcedures } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import type { EntryPoint } from '../core/scope.js';
import { entryPointOf, refuseUnknown } from '../expressions/procedure-names.js';
import { requireExplicit, takeInterface } from './interfaces.js';

/** For a type whose components are laid out. The procedures may be declared after it. */
export function declareBindings(
  cx: Context,
  type: DerivedType,
  definition: ast.TypeDefinition,
): void {
  const { typeProcedures, reporter } = cx.resolution;
  const components = definition.components.flatMap((statement) =>
    statement.kind === 'procedure' ? declareComponents(cx, type, statement) : [],
  );
  cx.scope.local.pending.push(() => {
    const inherited = type.parent && typeProcedures.get(type.parent);
    const procedures: TypeProcedures = {
      specific: new Map([...(inherited?.specific ?? []), ...components]),
      generic: new Map(inherited?.generic),
    };
    typeProcedures.set(type, procedures);
    for (const [name, procedure] of type.parent?.bindings ?? []) type.bindings.set(name, procedure);
    const isGeneric = ({ kind }: ast.Binding) => Number(kind === 'genericBinding');
    for (const binding of definition.bindings.toSorted((a, b) => isGeneric(a) - isGeneric(b)))
      reporter.guard(() => bind(cx, type, procedures, binding, definition));
    if (!definition.abstract) refuseDeferred(procedures, definition.name);
  });
}

function declareComponents(cx: Context, type: DerivedType, statement: ast.ProcedureStatement) {
  const pass = statement.attributes.find(
    (attribute): attribute is ast.PassAttribute =>
      attribute.kind === 'pass' || attribute.kind === 'nopass',
  );
  return statement.entities.map(({ name: { name, at } }) => {
    const entity: Entity = { name, at, owner: cx.scope.local, procedure: 'external' };
    takeInterface(cx, entity, statement);
    const component = type.components.find((candidate) => candidate.name === name);
    return [name, { entity, component, pass, at }] as const;
  });
}

function bind(
  cx: Context,
  type: DerivedType,
  { specific, generic }: TypeProcedures,
  binding: ast.Binding,
  definition: ast.TypeDefinition,
): void {
  if (binding.kind === 'finalBinding') return declareFinal(cx, type, binding.procedure);
  const { name, at } = binding.name;
  if (binding.kind === 'genericBinding') {
    const unknown = binding.bindings.find((member) => !specific.has(member.name));
    if (unknown) invalid(unknown.at, `the type ${type.name} has no binding ${unknown.name}`);
    generic.set(name, [
      ...(generic.get(name) ?? []),
      ...binding.bindings.map((member) => member.name),
    ]);
    return;
  }
  const { deferred, pass, access = definition.privateBindings ? 'private' : 'public' } = binding;
  const overridden = specific.get(name);
  // After a mistake here, the calls of the binding cause no more.
  specific.set(name, { entity: { name, at, owner: cx.scope.local, broken: true }, at });
  const entity = requireExplicit(cx, binding.procedure);
  const privateTo = access === 'private' ? cx.unit : undefined;
  specific.set(name, { entity, pass, deferred, privateTo, at });
  const [before, after] = [overridden?.entity, entity].map(
    (one) => one?.interface?.procedure.dummies.length,
  );
  if (overridden && before !== undefined && before !== after) {
    refuse(
      'argument-mismatch',
      at,
      `${name} must have the arguments of the binding that it overrides`,
      {
        related: [related(overridden.at, 'that binding')],
      },
    );
  }
  if (deferred) type.bindings.delete(name);
  else type.bindings.set(name, definitionOf(cx, entity, binding.procedure).procedure);
}

function definitionOf(cx: Context, entity: Entity, name: ast.Name): EntryPoint {
  return entryPointOf(cx, entity, 'argument') ?? refuseUnknown(cx, name, 'argument');
}

function refuseDeferred({ specific }: TypeProcedures, type: ast.Name): void {
  for (const [name, { deferred, at }] of specific) {
    if (!deferred) continue;
    refuse(
      'syntax',
      type.at,
      `the type ${type.name} gives no procedure to the deferred binding ${name}`,
      {
        related: [related(at, 'deferred here')],
        help: `add PROCEDURE :: ${name} => ... after its CONTAINS, or make it ABSTRACT`,
      },
    );
  }
}

function declareFinal(cx: Context, type: DerivedType, name: ast.Name): void {
  const entry = definitionOf(cx, requireExplicit(cx, name), name);
  type.finalizer = entry.procedure;
  cx.resolution.afterDeclarations.push(() => {
    const { dummies, result } = entry.describe();
    if (result || dummies.length !== 1 || dummies[0].type !== type)
      invalid(name.at, `a FINAL subroutine must have one argument, of TYPE(${type.name})`);
    if (dummies[0].rank > 0)
      unsupported(name.at, 'a FINAL subroutine for arrays', 'make it scalar and ELEMENTAL');
  });
}
