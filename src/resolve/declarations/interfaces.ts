/** Interface blocks and PROCEDURE statements. */

import type * as ast from '../../ast/ast.js';
import { related } from '../../diagnostics/diagnostic.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import type { Procedure } from '../../typed/tree.js';
import { PROCEDURE } from '../../typed/types.js';
import { describeDummy } from '../core/characteristics.js';
import { contextOf, type Context } from '../core/context.js';
import { describeEntity, isProcedurePointer, isVariable, type Entity } from '../core/entities.js';
import { UnitScope } from '../core/scope.js';
import { passedIntrinsic } from '../expressions/intrinsic-calls.js';
import { findFunction } from '../intrinsics/catalogue.js';
import { declaring, giveAttribute, giveType } from './attributes.js';
import { resolveType } from '../expressions/type-specs.js';
import { bindingLabelOf, createEntryPoint } from './entry-points.js';
import { readDeclarations } from './specifications.js';

export function declareInterface(cx: Context, block: ast.InterfaceBlock): void {
  const { local } = cx.scope;
  const bodies = block.bodies.flatMap(
    (body) => cx.resolution.reporter.guard(() => declareBody(cx, body, block.abstract)) ?? [],
  );
  if (!block.name) return;
  // It may add to a module's generic name, or take the name of one of its procedures.
  const used = local.associated.get(block.name.name);
  if ((used?.generic ?? used?.interface) && !local.entities.has(block.name.name))
    local.entities.set(block.name.name, { ...used!, owner: local, generic: [], access: undefined });
  const entity = local.declare(block.name);
  if (entity.dimensions || entity.constant || entity.dummy)
    invalid(
      block.name.at,
      `${entity.name} is ${describeEntity(entity)}, and cannot be a generic name`,
    );
  entity.derivedType ??= local.host?.find(block.name.name)?.derivedType;
  const specifics = (entity.generic ??= []);
  specifics.push(...bodies, ...(used?.generic ?? []).filter((one) => !specifics.includes(one)));
  if (block.bodies.some(({ damage }) => damage)) entity.broken = true;
  const add = (name: ast.Name) => () =>
    declaring(cx, entity, () => specifics.push(requireExplicit(cx, name)));
  const { name } = block;
  cx.resolution.afterDeclarations.push(() => refuseAmbiguous(name, specifics));
  // Last of all, since a PROCEDURE statement may be waiting to give one its interface.
  local.pending.push(() => local.pending.push(...block.procedures.map(add)));
}

/** Refuses two specific procedures that take the very same arguments. */
function refuseAmbiguous({ name, at }: ast.Name, specifics: readonly Entity[]): void {
  const seen = new Map<string, Procedure>();
  for (const specific of specifics) {
    const procedure = specific.interface!.describe();
    const { dummies } = procedure;
    if (specific.interface!.dummies.some(({ broken }) => broken)) continue;
    if (dummies.some(({ isProcedure, type }) => isProcedure || type === PROCEDURE)) continue;
    const takes = dummies.map(describeDummy).join(', ');
    const key =
      takes +
      dummies
        .map(({ indirection, type }) => [
          indirection,
          type?.base === 'derived' && [type.at.file, type.at.line],
        ])
        .join();
    const other = seen.get(key) ?? procedure;
    seen.set(key, other);
    if (other.name === procedure.name) continue;
    const message = `the generic ${name} is ambiguous: ${other.name} and ${procedure.name} both take (${takes})`;
    refuse('syntax', at, message, {
      related: [other, procedure].map((one) => related(one.at, one.name)),
      help: 'they must differ in the type, kind or rank of an argument; the result does not count',
    });
  }
}

/** The procedure that a name in a generic interface, a binding or `PROCEDURE(name)` stands for. */
export function requireExplicit({ scope, resolution }: Context, name: ast.Name): Entity {
  const entity = scope.lookup(name);
  // A generic name may hide the specific procedure of that name.
  const specific = entity.interface ? entity : scope.local.host?.find(name.name);
  if (specific?.interface) return specific;
  if (resolution.mayLackProcedures) resolution.reporter.doubt();
  invalid(
    name.at,
    `${name.name} is not a procedure with an explicit interface`,
    'define it after the CONTAINS of a module, or describe it in an INTERFACE block',
  );
}

/** Its own statements are read after the host's, any of whose names it may import. */
function declareBody(
  cx: Context,
  syntax: ast.ProgramUnit,
  isAbstract: boolean,
): Entity | undefined {
  const { resolution, scope } = cx;
  const { name, bind } = syntax;
  if (!name) return undefined;
  const unit = new UnitScope(syntax, resolution.reporter, undefined, cx.unit.wideDefaults);
  const entity = scope.local.declare(name);
  if (entity.interface) {
    refuse('syntax', name.at, `${name.name} already has an interface`, {
      related: [related(entity.interface.procedure.at, 'given here')],
      help:
        entity.interfaceKind === 'definition'
          ? `take this body out; in a generic interface, write MODULE PROCEDURE ${name.name}`
          : undefined,
    });
  }
  if (entity.dimensions || entity.constant || entity.common !== undefined)
    invalid(name.at, `${name.name} is ${describeEntity(entity)}, and cannot be a procedure`);
  entity.procedure = 'external';
  entity.interface = createEntryPoint(contextOf(resolution, unit), { ...syntax, name });
  entity.bindingLabel = bindingLabelOf({ name, bind });
  if (isAbstract) entity.interfaceKind = 'abstract';
  for (const statement of syntax.body) {
    if (statement.kind === 'import') importNames(cx, unit, statement);
  }
  scope.local.pending.push(() => readDeclarations({ resolution, unit }));
  return entity;
}

function importNames({ scope }: Context, body: UnitScope, { names }: ast.ImportStatement): void {
  if (names.length === 0) body.imported = scope;
  const take = ({ name, at }: ast.Name): void => {
    const entity = scope.find(name);
    body.associated.set(name, entity ?? { name, at, owner: body, broken: true });
    if (!entity && !scope.local.mayLack(name))
      invalid(at, `${scope.local.unit.name} has no ${name} to import`);
  };
  for (const name of names) {
    if (scope.find(name.name)) take(name);
    else scope.local.pending.push(() => take(name));
  }
}

export function declareProcedures(cx: Context, statement: ast.ProcedureStatement): void {
  for (const { name, initialTarget } of statement.entities) {
    declaring(cx, cx.scope.local.declare(name), (entity) => {
      if (!isVariable(entity) || entity.dimensions)
        invalid(
          name.at,
          `${name.name} is ${describeEntity(entity)}, and cannot be declared by PROCEDURE`,
        );
      for (const attribute of statement.attributes) {
        if (attribute.kind === 'bind')
          entity.bindingLabel = bindingLabelOf({ name, bind: attribute });
        else giveAttribute(entity, attribute, name.at);
      }
      if (initialTarget) {
        cx.resolution.initialTargets.push({ cx, pointer: name, target: initialTarget });
        entity.saved = true;
      }
      entity.procedure = 'external';
      takeInterface(cx, entity, statement);
      completeProcedurePointer(entity);
    });
  }
}

/** Gives an entity what stands in the parentheses of its PROCEDURE statement. */
export function takeInterface(
  cx: Context,
  entity: Entity,
  { type, interface: name }: ast.ProcedureStatement,
): void {
  if (type) giveType(entity, resolveType(cx, type), entity.at);
  if (!name) return;
  const take = (): void => {
    const model = cx.scope.lookup(name);
    if (model.interface) entity.interface = model.interface;
    else if (model.procedure === 'intrinsic' || (model.isUndeclared && findFunction(name.name)))
      entity[isProcedurePointer(entity) ? 'resultType' : 'declared'] = {
        type: passedIntrinsic(cx, name).value.type,
      };
    else entity.interface = requireExplicit(cx, name).interface;
  };
  if (cx.scope.local.findHere(name.name)?.interface) take();
  else cx.scope.local.pending.push(() => declaring(cx, entity, take));
}

/** A procedure with the POINTER attribute is a variable, whose value is a procedure. */
export function completeProcedurePointer(entity: Entity): void {
  if (entity.indirection !== 'pointer' || entity.procedure !== 'external') return;
  Object.assign(entity, {
    resultType: entity.declared,
    declared: { type: PROCEDURE },
    procedure: undefined,
    indirection: undefined,
    draft: undefined,
  } satisfies Partial<Entity>);
}
