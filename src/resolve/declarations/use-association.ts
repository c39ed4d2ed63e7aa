/** Modules: what each makes public, and what USE statements take from them. */

import type * as ast from '../../ast/ast.js';
import { related } from '../../diagnostics/diagnostic.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import { closestName } from '../../diagnostics/spelling.js';
import type { Context } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import type { Mention, ScopingUnit, UnitScope } from '../core/scope.js';
import {
  INTRINSIC_MODULE_NAMES,
  intrinsicModule,
  refuseLibraryModule,
} from './intrinsic-modules.js';
import { readDeclarations } from './specifications.js';

/** The longest chain of modules in which each uses the next and comes before it. */
const MAX_USE_DEPTH = 500;

export function declareModule({ resolution, unit }: Context): void {
  const { kind, name } = unit.syntax;
  if (kind !== 'module' || !name) return;
  const earlier = resolution.modules.get(name.name);
  if (!earlier) return void resolution.modules.set(name.name, unit);
  refuse('syntax', name.at, `the module ${name.name} is defined twice`, {
    related: [related(earlier.syntax.at, 'first defined here')],
  });
}

/** The USE statements of one module are taken together: a rename in one hides the name in all. */
export function useModules(cx: Context, body: readonly ast.Statement[]): void {
  const { local } = cx.scope;
  const { reporter } = cx.resolution;
  const uses = new Map<UnitScope, ast.UseStatement[]>();
  for (const statement of body) {
    if (statement.kind === 'useOmpLib')
      useAll(local, intrinsicModule(cx, 'OMP_LIB', statement.at)!, []);
    if (statement.kind !== 'use') continue;
    const module = reporter.guard(() => findModule(cx, statement));
    if (module) uses.set(module, [...(uses.get(module) ?? []), statement]);
    else for (const item of statement.items) associateUnknown(local, item.local);
    local.lacksModule ||= !statement.only && (!module || isIncomplete(module));
  }
  for (const [module, statements] of uses) {
    const items = statements.flatMap(({ items }) => items);
    for (const item of items) {
      const entity = reporter.guard(() => exportOf(cx, module, item.original));
      if (entity) associate(local, item.local.name, entity);
      else associateUnknown(local, item.local);
    }
    if (statements.some(({ only }) => !only)) useAll(local, module, items);
  }
}

function isIncomplete({ lacksModule, syntax }: UnitScope): boolean {
  return lacksModule || syntax.damage !== undefined;
}

function findModule(cx: Context, { module: { name, at }, nature }: ast.UseStatement): UnitScope {
  const { resolution } = cx;
  const { modules, reading } = resolution;
  const own = nature === 'intrinsic' ? undefined : modules.get(name);
  if (!own) return intrinsicModule(cx, name, at) ?? refuseMissing(cx, { name, at });
  if (own.progress === 'reading' || own === cx.unit.host) {
    const cycle = [...reading.slice(Math.max(reading.indexOf(own), 0)), own].map(
      (unit) => unit.name,
    );
    const through = cycle.length > 2 ? `: ${cycle.join(' uses ')}` : '';
    invalid(
      at,
      `the module ${name} uses itself${through}`,
      through ? 'move what they share into a module of its own' : 'take this statement out',
    );
  }
  if (reading.length > MAX_USE_DEPTH) {
    refuse(
      'limit',
      at,
      `a chain of modules that use later ones may be at most ${MAX_USE_DEPTH} long`,
      {
        help: 'put each module before those that use it',
      },
    );
  }
  readDeclarations({ resolution, unit: own });
  return own;
}

function refuseMissing({ resolution }: Context, { name, at }: Mention): never {
  refuseLibraryModule(name, at);
  if (resolution.mayLackProcedures) resolution.reporter.doubt();
  const meant = closestName(name, [...resolution.modules.keys(), ...INTRINSIC_MODULE_NAMES]);
  invalid(
    at,
    `there is no module ${name}`,
    meant ? `did you mean ${meant}?` : `give ompf the file that defines ${name}`,
  );
}

function exportOf({ resolution }: Context, module: UnitScope, { name, at }: Mention): Entity {
  const entity = module.exports.get(name);
  if (entity) return entity;
  const hidden = module.findHere(name);
  if (hidden && !hidden.isUndeclared) {
    refuse('syntax', at, `${name} is PRIVATE to the module ${module.name}`, {
      related: [related(hidden.at, 'declared here')],
      help: `add PUBLIC :: ${name} to ${module.name}`,
    });
  }
  if (isIncomplete(module)) resolution.reporter.doubt();
  const meant = closestName(name, [...module.exports.keys()]);
  invalid(at, `the module ${module.name} has no ${name}`, meant && `did you mean ${meant}?`);
}

function useAll(local: ScopingUnit, module: UnitScope, items: ast.UseStatement['items']): void {
  const listed = new Set(items.map(({ original }) => original.name));
  for (const [name, entity] of module.exports)
    if (!listed.has(name)) associate(local, name, entity);
}

/** After an error, so that the uses of the name cause no more. */
function associateUnknown(local: ScopingUnit, { name, at }: Mention): void {
  local.associated.set(name, { name, at, owner: local, broken: true });
}

function associate({ associated }: ScopingUnit, name: string, entity: Entity): void {
  const other = associated.get(name);
  associated.set(name, other && other !== entity ? combined(other, entity) : entity);
}

/** What a name stands for when two modules give it. That is a mistake only where it is used. */
function combined(first: Entity, second: Entity): Entity {
  // A generic name extends the intrinsic procedure of that name.
  if (first.procedure === 'intrinsic' && second.generic) return second;
  if (second.procedure === 'intrinsic' && first.generic) return first;
  const derivedType = first.derivedType ?? second.derivedType;
  const isOneType = !second.derivedType || second.derivedType === derivedType;
  if (isOneType && (first.generic ?? first.derivedType) && (second.generic ?? second.derivedType)) {
    if (!first.generic && !second.generic) return first;
    const generic = [...new Set([...(first.generic ?? []), ...(second.generic ?? [])])];
    return { ...(second.interface ? second : first), generic, derivedType };
  }
  if (first.interface && first.interface === second.interface)
    return second.generic ? second : first;
  const isExternal = ({ procedure, interfaceKind }: Entity) => procedure && !interfaceKind;
  if (first.name === second.name && isExternal(first) && isExternal(second))
    return second.interface ? second : first;
  if (first.broken || first.refuse || second.owner.unit.isIntrinsicModule) return first;
  if (second.broken || first.owner.unit.isIntrinsicModule) return second;
  const [one, other] = [first, second].map(({ owner }) => owner.unit.name);
  const ambiguous = ({ name, at }: Mention): never =>
    refuse('syntax', at, `${name} is ambiguous: it comes from both ${one} and ${other}`, {
      related: [first, second].map((entity) =>
        related(entity.at, `that of ${entity.owner.unit.name}`),
      ),
      help: `rename one, as in USE ${other}, OTHER_${name} => ${name}`,
    });
  return { name: first.name, at: first.at, owner: first.owner, refuse: ambiguous };
}

export function declareAccess({ unit }: Context, { access, names, at }: ast.AccessStatement): void {
  if (unit.syntax.kind !== 'module') invalid(at, `${access.toUpperCase()} may only be in a MODULE`);
  if (names.length === 0) unit.defaultAccess = access;
  for (const name of names) {
    unit.access.set(name.name, access);
    unit.pending.push(() => {
      // The name of a procedure's ENTRY, or of an operator, needs no other declaration.
      if (unit.findHere(name.name) || name.name.includes('(') || unit.mayLack(name.name)) return;
      unit.typeOf(unit.declare(name), name.at);
    });
  }
}

export function collectExports({ unit }: Context): void {
  for (const [name, entity] of unit.entities)
    if (entity.isUndeclared && !entity.broken && !entity.draft) unit.entities.delete(name);
  for (const name of [...unit.associated.keys(), ...unit.entities.keys()]) {
    const access = unit.access.get(name) ?? unit.entities.get(name)?.access ?? unit.defaultAccess;
    if (access === 'public') unit.exports.set(name, unit.findHere(name)!);
  }
}
