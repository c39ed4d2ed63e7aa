/** Decides which procedure a name stands for. */

import type * as ast from '../../syntax/ast.js';
import { describeEntity, isVariable, type Entity, type Entry } from '../core/entities.js';
import { invalid, refuse, unsupported } from '../core/reporter.js';
import { closestName } from '../core/spelling.js';
import type { UnitContext } from '../expressions/constants.js';
import { findFunction, findSubroutine, intrinsicNames } from '../intrinsics/intrinsics.js';
import { UNSUPPORTED_NAMES } from '../intrinsics/names.js';
import { yieldsToIntrinsic } from './precedence.js';

export type Usage = 'subroutine' | 'function' | 'argument';

/** Whether the declarations leave it open that the entity is a procedure. */
export function mayBeProcedure(entity: Entity): boolean {
  if (entity.procedure) return true;
  return isVariable(entity) && !entity.dimensions && !entity.saved && !entity.placement;
}

/** The user's procedure that the entity stands for, if any. */
export function userEntry(cx: UnitContext, entity: Entity, usage: Usage): Entry | undefined {
  if (entity.dummy || entity.procedure === 'intrinsic' || !mayBeProcedure(entity)) return undefined;
  const entry = cx.compilation.entries.get(entity.name);
  if (!entry || entity.procedure === 'external') return entry;
  const isOtherKind = usage === (entry.result ? 'subroutine' : 'function');
  if (!isOtherKind) return yieldsToIntrinsic(cx, entry) ? undefined : entry;
  return (entry.result ? findSubroutine : findFunction)(entity.name) ? undefined : entry;
}

export function requireProcedure(entity: Entity, { name, at }: ast.Name, usage: Usage): void {
  if (mayBeProcedure(entity)) return;
  invalid(
    at,
    `${name} is ${describeEntity(entity)}, not ${usage === 'subroutine' ? 'a subroutine' : 'an array or a function'}`,
  );
}

/** Refuses a procedure that is neither the user's nor one that ompf has. */
export function refuseUnknown(
  { compilation, unit }: UnitContext,
  { name, at }: ast.Name,
  usage: Usage,
): never {
  const lacking = UNSUPPORTED_NAMES.get(name);
  if (lacking) unsupported(at, lacking.what, lacking.help);
  if (compilation.mayLackProcedures) compilation.reporter.doubt();
  if (usage === 'subroutine' && findFunction(name)) {
    refuse('undefined-procedure', at, `${name} is a function, and cannot be called with CALL`, {
      help: `assign its value: X = ${name}(...)`,
    });
  }
  const meant =
    compilation.suggestions-- > 0
      ? closestName(name, candidates({ compilation, unit }, usage))
      : undefined;
  const supply = `give ompf the file that defines ${name}`;
  const otherwise =
    usage === 'function' ? `if ${name} is an array, declare its bounds; else ${supply}` : supply;
  refuse(
    'undefined-procedure',
    at,
    `there is no ${usage === 'argument' ? 'procedure' : usage} ${name}`,
    {
      help: meant ? `did you mean ${meant}?` : otherwise,
    },
  );
}

function candidates({ compilation, unit }: UnitContext, usage: Usage): string[] {
  const arrays =
    usage === 'function' ? [...unit.entities.values()].filter(({ dimensions }) => dimensions) : [];
  return [...compilation.entries.keys(), ...arrays.map(({ name }) => name), ...intrinsicNames()];
}
