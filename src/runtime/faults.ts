/** The faults of serial code. Both engines raise them from here, so that their words agree. */

import { Fault } from '../diagnostics/fault.js';
import { plural } from '../diagnostics/plural.js';
import type { Call, Expression, Reference } from '../program/expressions.js';
import type { Procedure, Site } from '../program/program.js';
import { subscriptedName } from '../program/program.js';

export const OVERRUN_HELP = 'if the program overruns on purpose, run it with --no-bounds-check';

function isWide(subscript: Expression): boolean {
  return subscript.op === 'convert' && subscript.operand.type === 'i64';
}

/** `declared` is the value of `Dimension.declared`, where that is a Bound. */
export function subscriptFault(
  reference: Reference,
  dimension: number,
  index: number,
  lower: number,
  upper: number,
  declared: number,
): Fault {
  const { name, arrayName, dimensions, role } = reference.variable;
  const assumed = dimensions[dimension].declared === '*';
  const last = dimensions[dimension].declared === undefined ? upper : declared;
  // An INTEGER*8 subscript that does not fit arrives as the nearest i32.
  const isCut =
    (index === 2 ** 31 - 1 || index === -(2 ** 31)) && isWide(reference.subscripts[dimension]);
  const value = isCut ? `${index} or ${index < 0 ? 'less' : 'more'}` : index;
  const subscript =
    dimensions.length === 1
      ? subscriptedName(reference.variable, [value])
      : `subscript ${dimension + 1} of ${arrayName ?? name} is ${value}, which`;
  const details = { at: reference.at, label: `the subscript is ${value}` };
  const storage = role === 'dummy' ? 'the actual argument' : 'the storage that it shares';
  if (index >= lower && (assumed || index <= last)) {
    if (role === 'dummy' && upper < lower) {
      const message = `${subscript} is used, but the actual argument is outside the bounds of its array`;
      return new Fault('bounds', message, {
        ...details,
        help: `correct the call; ${OVERRUN_HELP}`,
      });
    }
    return new Fault(
      'bounds',
      `${subscript} is past the end of ${storage}, which has room for ${lower}:${upper}`,
      {
        ...details,
        help: `${role === 'dummy' ? 'pass' : 'declare'} a larger array; ${OVERRUN_HELP}`,
      },
    );
  }
  return new Fault(
    'bounds',
    `${subscript} is outside the bounds ${lower}:${assumed ? '*' : last}`,
    { ...details, help: `correct the subscript or the declaration; ${OVERRUN_HELP}` },
  );
}

export function substringFault(
  reference: Reference,
  first: number,
  last: number,
  length: number,
): Fault {
  const name = reference.variable.name || 'the string';
  return new Fault('bounds', `substring ${first}:${last} of ${name} is outside 1:${length}`, {
    at: reference.at,
    help: `correct the positions or the length; ${OVERRUN_HELP}`,
  });
}

/** With bounds checks off, a reference has left the program's memory altogether. */
export function invalidAddressFault(reference: Reference): Fault {
  return new Fault(
    'bounds',
    `this reference to ${reference.variable.name} is outside all of the program's data`,
    { at: reference.at, help: 'run without --no-bounds-check to find the first bad subscript' },
  );
}

/** `what` is a phrase such as "the two sides of this assignment". */
export function shapeFault(what: string, dimension: number, left: number, right: number): Fault {
  const extents = `dimension ${dimension} has ${plural(left, 'element')} in one and ${right} in the other`;
  return new Fault('shape-mismatch', `${what} have different shapes: ${extents}`, {
    help: 'take sections of the same size',
  });
}

export function divisionFault(at: Site | undefined): Fault {
  return new Fault('divide-by-zero', 'integer division by zero', {
    at,
    help: 'test the divisor before dividing',
  });
}

export function zeroStepFault(at: Site): Fault {
  return new Fault('divide-by-zero', 'the step of this DO loop is zero', {
    at,
    help: 'the number of trips is divided by the step, so give it a value other than zero',
  });
}

/** Whether an indirect call may go to `callee`; if not, raise `indirectCallFault`. */
export function fitsCall(call: Call, callee: Procedure | undefined): callee is Procedure {
  return (
    callee?.kind === 'adapter' &&
    callee.parameters.length === call.args.length &&
    (callee.result ?? 'i32') === call.type
  );
}

export function indirectCallFault(call: Call, callee: Procedure | undefined): Fault {
  if (callee?.kind !== 'adapter') {
    return new Fault('argument-mismatch', 'the argument that is called here is not a procedure', {
      at: call.at,
      help: 'declare the actual argument EXTERNAL or INTRINSIC in the caller',
    });
  }
  const difference =
    callee.parameters.length === call.args.length ? 'result type' : 'number of arguments';
  return new Fault('argument-mismatch', `this calls ${callee.name} with the wrong ${difference}`, {
    at: call.at,
    related: [{ at: callee.at, message: `${callee.name} is the procedure that was passed` }],
    help: 'make the call and the procedure agree',
  });
}
