/** Compares a call with the procedure that it calls. Compilers let these mistakes through. */

import { related, type Place } from '../../diagnostics/diagnostic.js';
import { plural } from '../../diagnostics/plural.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import { isArray } from '../../typed/expressions.js';
import { passedDummy } from '../../typed/procedures.js';
import type { Call, Dummy, Expression, Procedure } from '../../typed/tree.js';
import { CHARACTER, PROCEDURE, resultClass, typeName, type Type } from '../../typed/types.js';
import type { CallSite } from '../core/context.js';
import { isTypeless } from '../core/conversions.js';
import { isElement } from '../expressions/argument-association.js';

type Mismatch = NonNullable<Call['fault']>;

/** Reports each mismatch to `check`, and marks a call that cannot be made at all. */
export function compareCall(
  reporter: Reporter,
  { call, caller, type, explicit, at }: CallSite,
  procedure: Procedure,
): void {
  const report = ({ message, help }: Mismatch, where: Place, declared: Procedure | Dummy) =>
    reporter.reportToCheck('argument-mismatch', where, message, {
      related: [related(declared.at, `${declared.name} is declared here`)],
      help,
    });
  const { args } = call;
  const { dummies, result } = procedure;
  const ofResult = resultMismatch(procedure, type, caller.name);
  if (ofResult) report(ofResult, at, procedure);
  if (args.length !== dummies.length) report(countMismatch(procedure, args), call.at, procedure);

  // A CALL of a function discards the result, as compiled code does.
  const isSafe = type
    ? resultClass(type) === resultClass(result?.type)
    : result?.type !== CHARACTER;
  if (!isSafe) call.fault = ofResult;
  args.slice(0, dummies.length).forEach((actual, i) => {
    if (!actual) return;
    const which = `the argument ${dummies[i].name} of ${procedure.name}`;
    const fits = explicit === procedure || explicit?.elemental || dummies[i].polymorphic;
    const mismatch = fits
      ? sizeMismatch(which, dummies[i], actual)
      : (procedureMismatch(which, dummies[i], actual) ?? dataMismatch(which, dummies[i], actual));
    if (mismatch && args.length === dummies.length) report(mismatch, actual.at, dummies[i]);
    if (mismatch && actual.op === 'procedure') call.fault ??= mismatch;
  });
}

/** `expected` is the type that the caller gives the function; a CALL gives none. */
function resultMismatch(
  { name, result }: Procedure,
  expected: Type | undefined,
  caller: string,
): Mismatch | undefined {
  if (result?.type === expected) return undefined;
  if (!result) {
    const message = `${name} is a subroutine, but is used as a function`;
    return { message, help: `write CALL ${name}` };
  }
  if (!expected) {
    const message = `${name} is a function, but is called with CALL`;
    return { message, help: `assign its value: X = ${name}(...)` };
  }
  const type = typeName(result.type);
  return {
    message: `the function ${name} is ${type}, but ${caller} takes it to be ${typeName(expected)}`,
    help: `declare ${type} ${name} in ${caller}`,
  };
}

function countMismatch({ name, dummies }: Procedure, args: Call['args']): Mismatch {
  return {
    message: `${name} takes ${plural(dummies.length, 'argument')}, but is given ${args.length}`,
    help:
      dummies.length > 0
        ? `its arguments are ${dummies.map((dummy) => dummy.name).join(', ')}`
        : 'leave out the arguments',
  };
}

function procedureMismatch(which: string, dummy: Dummy, actual: Expression): Mismatch | undefined {
  if (dummy.type === PROCEDURE || (dummy.isProcedure && actual.type === PROCEDURE))
    return undefined;
  if (actual.op === 'procedure') {
    if (!dummy.accessed || dummy.isProcedure) return undefined;
    const message = `${which} is data, but is given the procedure ${actual.procedure.name}`;
    return { message, help: 'pass a variable or a value' };
  }
  // A dummy argument that is only passed on may hold a procedure.
  if (!dummy.isProcedure || passedDummy(actual)?.used === false) return undefined;
  const isName = actual.op === 'designator' && !isElement(actual) && !isArray(actual);
  const name = isName ? actual.variable.name : undefined;
  return {
    message: `${which} is a procedure, but is given data`,
    help: name ? `if ${name} is a procedure, add EXTERNAL ${name}` : 'pass the name of a procedure',
  };
}

function dataMismatch(which: string, dummy: Dummy, actual: Expression): Mismatch | undefined {
  const { type, rank } = dummy;
  if (actual.op === 'procedure' || isTypeless(actual) || !type || dummy.isProcedure)
    return undefined;
  if (actual.type !== type) {
    return {
      message: `${which} is ${typeName(type)}, but is given a value that is ${typeName(actual.type)}`,
      help: `pass a value that is ${typeName(type)}: an argument is never converted`,
    };
  }
  if (rank > 0 && !isArray(actual) && !isElement(actual) && type !== CHARACTER) {
    const message = `${which} is an array, but is given a scalar`;
    return { message, help: 'pass an array, or the element at which it starts' };
  }
  if (rank === 0 && actual.op === 'designator' && isArray(actual)) {
    const message = `${which} is a scalar, but is given the whole array ${actual.variable.name}`;
    return { message, help: 'pass one element' };
  }
  return sizeMismatch(which, dummy, actual);
}

function sizeMismatch(which: string, dummy: Dummy, actual: Expression): Mismatch | undefined {
  const { type, rank, name } = dummy;
  if (actual.type !== type || dummy.isProcedure || (rank === 0 && isArray(actual)))
    return undefined;
  const size = knownSize(actual);
  if (dummy.size === undefined || size === undefined || size >= dummy.size) return undefined;
  const [noun, each] = type === CHARACTER ? ['character', 1] : ['element', type.size];
  return {
    message: `${which} has ${plural(dummy.size / each, noun)}, but is given only ${size / each}`,
    help: rank > 0 ? `declare the last bound of ${name} as *` : `declare ${name} as CHARACTER*(*)`,
  };
}

/** Bytes from the actual argument to the end of its storage, where that is known. */
function knownSize(actual: Expression): number | undefined {
  if (isElement(actual) || actual.op === 'null') return undefined;
  if (!isArray(actual)) return actual.type === CHARACTER ? actual.length : actual.type.size;
  if (actual.op !== 'designator' || actual.path.length > 0 || actual.variable.indirection)
    return undefined;
  const { placement, size } = actual.variable;
  const isAlone = placement?.block.common === undefined && placement?.block.size === size;
  return isAlone ? size : undefined;
}
