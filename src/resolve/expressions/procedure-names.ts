/** Decides which procedure a name stands for. Between the user's and an intrinsic one, as gfortran. */

import type * as ast from '../../ast/ast.js';
import { related, type Place } from '../../diagnostics/diagnostic.js';
import { invalid, refuse, SourceError, unsupported } from '../../diagnostics/reporter.js';
import { closestName } from '../../diagnostics/spelling.js';
import { contextOf, type Context } from '../core/context.js';
import {
  describeEntity,
  isProcedurePointer,
  mayBeProcedure,
  type Entity,
} from '../core/entities.js';
import type { EntryPoint } from '../core/scope.js';
import { findFunction, findSubroutine, intrinsicNames } from '../intrinsics/catalogue.js';
import { STANDARD_NAMES, UNSUPPORTED_NAMES, YIELDING_NAMES } from '../intrinsics/names.js';
import { resolveIntrinsicFunction, resolveIntrinsicSubroutine } from './intrinsic-calls.js';

export type Usage = 'subroutine' | 'function' | 'argument';

/** The user's procedure that the entity stands for, if any. */
export function entryPointOf(cx: Context, entity: Entity, usage: Usage): EntryPoint | undefined {
  if (entity.dummy || entity.procedure === 'intrinsic' || !mayBeProcedure(entity)) return undefined;
  if (entity.interfaceKind === 'definition') return entity.interface;
  const { entryPoints, bindingLabels } = cx.resolution;
  const entry = bindingLabels.get(entity.bindingLabel ?? '') ?? entryPoints.get(entity.name);
  if (!entry || entity.procedure === 'external') return entry;
  const isOtherKind = usage === (entry.result ? 'subroutine' : 'function');
  if (!isOtherKind) return yieldsToIntrinsic(cx, entry) ? undefined : entry;
  return (entry.result ? findSubroutine : findFunction)(entity.name) ? undefined : entry;
}

/** Whether a reference is in the procedure's own unit, or in one of its internal procedures. */
export function isInside({ unit }: Context, { scope }: EntryPoint): boolean {
  return scope === unit || scope === unit.host;
}

/** What the caller knows of a procedure's arguments. One that may be recursive knows its own. */
export function explicitInterfaceOf(
  cx: Context,
  entity: Entity,
  usage: Usage,
): EntryPoint | undefined {
  if (entity.interface) return entity.interface;
  const entry = entryPointOf(cx, entity, usage);
  return entry?.scope.syntax.recursive && isInside(cx, entry) ? entry : undefined;
}

/** Whether a call that does not declare the name EXTERNAL goes to the intrinsic procedure. */
function yieldsToIntrinsic(cx: Context, entry: EntryPoint): boolean {
  if (isInside(cx, entry)) return false;
  return (entry.hasIntrinsicTwin ??=
    (entry.result !== undefined && STANDARD_NAMES.has(entry.procedure.name)) ||
    hasIntrinsicTwin(cx, entry));
}

/** What gfortran does not have built in: the OpenMP library, and DEC's routines for the date. */
function isForeign({ procedure: { name }, result, dummies }: EntryPoint): boolean {
  if (name.startsWith('OMP_')) return true;
  return (
    !result && (name === 'DATE' || name === 'TIME' || (name === 'IDATE' && dummies.length > 1))
  );
}

/** Whether an intrinsic procedure of the entry's name would take the entry's own arguments. */
function hasIntrinsicTwin({ resolution }: Context, entry: EntryPoint): boolean {
  const { procedure, scope, result, dummies } = entry;
  const { name, at } = procedure;
  if (YIELDING_NAMES.has(name)) return false;
  if (!(result ? findFunction(name) : findSubroutine(name)) || isForeign(entry)) return false;
  const nameOf = ({ name }: { name: string }): ast.Name => ({ kind: 'name', name, at });
  const call = { name: nameOf(procedure), arguments: dummies.map(nameOf), at };
  const cx: Context = { ...contextOf(resolution, scope), wantsConstant: true };
  try {
    (result ? resolveIntrinsicFunction : resolveIntrinsicSubroutine)(cx, call);
    return true;
  } catch (error) {
    if (error instanceof SourceError) return false;
    throw error;
  }
}

/** For a call of an intrinsic procedure. Says so once for each procedure that is passed over. */
export function warnIfShadowed({ resolution, unit }: Context, entity: Entity, at: Place): void {
  const { name } = entity;
  const entry = resolution.entryPoints.get(name);
  if (!entry?.hasIntrinsicTwin || entry.isReportedShadowed || entity.procedure === 'intrinsic')
    return;
  entry.isReportedShadowed = true;
  const message = `this calls the intrinsic ${name}, not the program's own`;
  resolution.reporter.report('shadowed-procedure', at, message, {
    related: [related(entry.procedure.at, `the program's ${name}`)],
    help: `to call that one, add EXTERNAL ${name} to ${unit.name}`,
  });
}

export function requireProcedure(entity: Entity, { name, at }: ast.Name, usage: Usage): void {
  if (entity.interfaceKind === 'abstract')
    invalid(at, `${name} is an abstract interface, and not a procedure`);
  if (mayBeProcedure(entity) || isProcedurePointer(entity)) return;
  const wanted = usage === 'subroutine' ? 'a subroutine' : 'an array or a function';
  invalid(at, `${name} is ${describeEntity(entity)}, not ${wanted}`);
}

/** Refuses a procedure that is neither the user's nor one that ompf has. */
export function refuseUnknown(cx: Context, { name, at }: ast.Name, usage: Usage): never {
  const { resolution } = cx;
  const entity = cx.scope.find(name);
  if (entity?.bindingLabel !== undefined)
    unsupported(
      at,
      `a call of C (the function ${entity.bindingLabel})`,
      'write the procedure in Fortran',
    );
  const lacking = UNSUPPORTED_NAMES.get(name);
  if (lacking) unsupported(at, lacking.what, lacking.help);
  if (resolution.mayLackProcedures) resolution.reporter.doubt();
  if (usage === 'subroutine' && findFunction(name)) {
    refuse('undefined-procedure', at, `${name} is a function, and cannot be called with CALL`, {
      help: `assign its value: X = ${name}(...)`,
    });
  }
  const meant = resolution.suggestions-- > 0 ? closestName(name, candidates(cx, usage)) : undefined;
  const module = [...resolution.modules.values()].find(({ exports }) => exports.has(name));
  if (module && module !== entity?.owner && !entity?.interface) {
    refuse(
      'undefined-procedure',
      at,
      `${name} is in the module ${module.name}, which does not give it to ${cx.unit.name}`,
      {
        help: `add USE ${module.name}, ONLY: ${name}`,
      },
    );
  }
  const supply = `give ompf the file that defines ${name}`;
  const otherwise =
    usage === 'function' ? `if ${name} is an array, declare its bounds; else ${supply}` : supply;
  const noun = usage === 'argument' ? 'procedure' : usage;
  refuse('undefined-procedure', at, `there is no ${noun} ${name}`, {
    help: meant ? `did you mean ${meant}?` : otherwise,
  });
}

function candidates({ resolution, unit }: Context, usage: Usage): string[] {
  const arrays =
    usage === 'function' ? [...unit.entities.values()].filter(({ dimensions }) => dimensions) : [];
  const accessible = [unit, unit.host?.local].flatMap((scope) =>
    scope ? [...scope.entities, ...scope.associated] : [],
  );
  const procedures = accessible.filter(([, entity]) => entity.interfaceKind ?? entity.generic);
  return [
    ...procedures.map(([name]) => name),
    ...resolution.entryPoints.keys(),
    ...arrays.map(({ name }) => name),
    ...intrinsicNames(),
  ];
}
