/** The procedures of a derived type: its bindings, and its components that are procedure pointers. */

import type * as ast from '../../ast/ast.js';
import { ASSIGNMENT_NAME } from '../../ast/generic-names.js';
import { related } from '../../diagnostics/diagnostic.js';
import { invalid, refuse, unsupported } from '../../diagnostics/reporter.js';
import type { DerivedType } from '../../typed/tree.js';
import { isTypeCompatible } from '../core/association-rules.js';
import { describeDummy, differenceOf } from '../core/characteristics.js';
import type { Context, TypeProcedure, TypeProcedures } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import type { EntryPoint } from '../core/scope.js';
import { passedPosition } from '../expressions/bound-calls.js';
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
      specific: new Map<string, TypeProcedure>([...(inherited?.specific ?? []), ...components]),
      generic: new Map(inherited?.generic),
    };
    typeProcedures.set(type, procedures);
    for (const [name, procedure] of type.parent?.bindings ?? []) type.bindings.set(name, procedure);
    const isGeneric = ({ kind }: ast.Binding) => Number(kind === 'genericBinding');
    for (const binding of definition.bindings.toSorted((a, b) => isGeneric(a) - isGeneric(b)))
      reporter.guard(() => bind(cx, type, procedures, binding, definition));
    if (!definition.abstract) refuseDeferred(procedures, definition.name);
    cx.resolution.afterDeclarations.push(() => noteAssignment(type, procedures));
  });
}

function noteAssignment(type: DerivedType, { specific, generic }: TypeProcedures): void {
  const takesOwnType = (member: string) =>
    specific
      .get(member)
      ?.entity.interface?.describe()
      .dummies.every(
        ({ type: wanted, polymorphic, rank, indirection }) =>
          wanted &&
          rank === 0 &&
          !indirection &&
          isTypeCompatible({ type: wanted, polymorphic }, { type }),
      );
  const member = generic.get(ASSIGNMENT_NAME)?.find(takesOwnType);
  if (member) type.assignment = type.bindings.get(member);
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
  const bound = { entity, pass, deferred, privateTo, at };
  specific.set(name, bound);
  cx.resolution.afterDeclarations.push(() => checkBinding(type, name, bound, overridden));
  if (deferred) type.bindings.delete(name);
  else type.bindings.set(name, definitionOf(cx, entity, binding.procedure).procedure);
}

/** A call is made for the declared type's binding, so each that overrides it must take the same. */
function checkBinding(
  type: DerivedType,
  name: string,
  binding: TypeProcedure,
  overridden: TypeProcedure | undefined,
): void {
  const procedure = binding.entity.interface!.describe();
  const passed = passedPosition(binding);
  const object = passed === undefined ? undefined : procedure.dummies[passed];
  if (object && !(object.type === type && object.polymorphic && object.rank === 0)) {
    const message = `${name} is bound to ${type.name}, so the argument ${object.name} of ${procedure.name} must be CLASS(${type.name})`;
    refuse('argument-mismatch', binding.at, message, {
      related: [related(object.at, `it is ${describeDummy(object)}`)],
      help: `declare it CLASS(${type.name}), or make the binding NOPASS`,
    });
  }
  if (!overridden?.entity.interface) return;
  const difference =
    passed === passedPosition(overridden)
      ? differenceOf(overridden.entity.interface.describe(), procedure, passed)
      : 'the object is not passed to the same argument';
  if (!difference) return;
  refuse(
    'argument-mismatch',
    binding.at,
    `${name} differs from the binding that it overrides: ${difference}`,
    {
      related: [related(overridden.at, 'that binding')],
    },
  );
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
  (type.finalizers ??= []).push(entry.procedure);
  cx.resolution.afterDeclarations.push(() => {
    const { dummies, result } = entry.describe();
    if (result || dummies.length !== 1 || dummies[0].type !== type)
      invalid(name.at, `a FINAL subroutine must have one argument, of TYPE(${type.name})`);
    if (dummies[0].rank > 0 && !dummies[0].assumesShape)
      unsupported(
        name.at,
        'a FINAL subroutine for an array of explicit shape',
        'write its bounds as (:)',
      );
  });
}
