/** Chooses between a procedure of the user and an intrinsic one of the same name, as gfortran does. */

import { related, type Place } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../syntax/ast.js';
import type { Compilation } from '../core/compilation.js';
import type { Entry } from '../core/entities.js';
import { SourceError } from '../core/reporter.js';
import { scratchContext, type UnitContext } from '../expressions/constants.js';
import {
  findFunction,
  findSubroutine,
  lowerIntrinsicFunction,
  lowerIntrinsicSubroutine,
} from '../intrinsics/intrinsics.js';
import { STANDARD_NAMES } from '../intrinsics/names.js';

/** What gfortran does not have built in: the OpenMP library, and DEC's routines for the date. */
function isForeign({ name, result, dummies }: Entry): boolean {
  if (name.startsWith('OMP_')) return true;
  return (
    !result && (name === 'DATE' || name === 'TIME' || (name === 'IDATE' && dummies.length > 1))
  );
}

/** Whether an intrinsic procedure of the entry's name would take the entry's own arguments. */
function hasIntrinsicTwin(compilation: Compilation, entry: Entry): boolean {
  const { name, at, unit, result, dummies } = entry;
  const asFunction = result && findFunction(name);
  const asSubroutine = !result && findSubroutine(name);
  if (!(asFunction ?? asSubroutine) || isForeign(entry)) return false;
  const nameOf = ({ name }: { name: string }): ast.Name => ({ kind: 'name', name, at });
  const call = { name: nameOf(entry), arguments: dummies.map(nameOf), at };
  const cx = scratchContext({ compilation, unit });
  try {
    if (asFunction) lowerIntrinsicFunction(cx, asFunction, { kind: 'apply', ...call });
    else if (asSubroutine) lowerIntrinsicSubroutine(cx, asSubroutine, { kind: 'call', ...call });
    return true;
  } catch (error) {
    if (error instanceof SourceError) return false;
    throw error;
  }
}

/** Whether a call that does not declare the name EXTERNAL goes to the intrinsic procedure. */
export function yieldsToIntrinsic({ compilation, unit }: UnitContext, entry: Entry): boolean {
  if (entry.unit === unit) return false;
  return (entry.hasIntrinsicTwin ??=
    (entry.result !== undefined && STANDARD_NAMES.has(entry.name)) ||
    hasIntrinsicTwin(compilation, entry));
}

/** For a call of an intrinsic procedure. Says so once for each procedure that is passed over. */
export function warnIfShadowed({ compilation, unit }: UnitContext, name: string, at: Place): void {
  const entry = compilation.entries.get(name);
  const isMeant = unit.entities.get(name)?.procedure === 'intrinsic';
  if (!entry?.hasIntrinsicTwin || entry.isReportedShadowed || isMeant) return;
  entry.isReportedShadowed = true;
  compilation.reporter.report(
    'shadowed-procedure',
    at,
    `this calls the intrinsic ${name}, not the program's own`,
    {
      related: [related(entry.at, `the program's ${name}`)],
      help: `to call that one, add EXTERNAL ${name} to ${unit.name}`,
    },
  );
}
