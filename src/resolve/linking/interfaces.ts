/** Refuses a call whose procedure needs more than the caller knows, or is not as its interface says. */

import { related } from '../../diagnostics/diagnostic.js';
import { plural } from '../../diagnostics/plural.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import { isArray } from '../../typed/expressions.js';
import type { Dummy, FunctionResult, Procedure } from '../../typed/tree.js';
import type { CallSite } from '../core/context.js';

/** What a caller must know of a dummy argument to pass anything to it. */
function demandOf({ assumesShape, indirection, polymorphic, rank }: Dummy): string | undefined {
  const ranked = rank > 0 ? ` with ${plural(rank, 'dimension')}` : '';
  if (indirection) return `is ${indirection === 'pointer' ? 'a POINTER' : 'ALLOCATABLE'}${ranked}`;
  if (assumesShape) return `has an assumed shape${ranked}`;
  return polymorphic && 'is polymorphic';
}

function demandOfResult(result: FunctionResult | undefined): string | undefined {
  if (!result) return undefined;
  const { indirection, shape } = result;
  const what = isArray(result) ? `an array of rank ${shape.length}` : undefined;
  if (!indirection) return what && `is ${what}`;
  return `is ${indirection === 'pointer' ? 'a POINTER' : 'ALLOCATABLE'}${what ? `, and ${what}` : ''}`;
}

/** Yields whether the call can be made. */
export function checkInterface(
  reporter: Reporter,
  { explicit, at }: CallSite,
  procedure: Procedure,
): boolean {
  if (explicit === procedure) return true;
  const { name, dummies, result } = procedure;
  const parts = dummies.map((dummy, i) => {
    const said = explicit?.dummies.at(i);
    return {
      part: `argument ${dummy.name}`,
      is: demandOf(dummy),
      said: said && demandOf(said),
      at: dummy.at,
    };
  });
  parts.push({
    part: 'result',
    is: demandOfResult(result),
    said: demandOfResult(explicit?.result),
    at: procedure.at,
  });
  const wrong = parts.find(({ is, said }) => is !== said);
  if (!wrong) return true;
  const { part, is, said } = wrong;
  const declared = related(wrong.at, 'declared here');
  if (!explicit) {
    reporter.report(
      'argument-mismatch',
      at,
      `${name} needs an explicit interface, since its ${part} ${is}`,
      {
        related: [declared],
        help: `put ${name} in a module, or describe it in an INTERFACE block`,
      },
    );
  } else {
    const problem = is
      ? `${is}, but its interface does not say so`
      : `${said} only in its interface`;
    reporter.report('argument-mismatch', at, `the ${part} of ${name} ${problem}`, {
      related: [declared, related(explicit.at, 'the interface')],
      help: 'make the interface agree with the procedure',
    });
  }
  return false;
}
