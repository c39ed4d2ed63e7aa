/** Compares a call with the procedure that it calls. Compilers let these mistakes through. */

import { plural } from '../../diagnostics/plural.js';
import { related, type Place } from '../../diagnostics/diagnostic.js';
import type { Context } from '../core/context.js';
import type { Entity, Entry } from '../core/entities.js';
import { CHARACTER, typeName, type Type } from '../core/types.js';
import { shapeOf } from '../expressions/constants.js';
import { knownSize, type Actual } from './actuals.js';
import { resultType } from './convention.js';

export interface Mismatch {
  message: string;
  help: string;
}

/** `expected` is the type that the caller gives the function; a CALL gives none. */
export function resultMismatch(
  entry: Entry,
  expected: Type | undefined,
  caller: string,
): Mismatch | undefined {
  const { name } = entry;
  const type = resultType(entry);
  if (type === expected) return undefined;
  if (!type)
    return {
      message: `${name} is a subroutine, but is used as a function`,
      help: `write CALL ${name}`,
    };
  if (!expected)
    return {
      message: `${name} is a function, but is called with CALL`,
      help: `assign its value: X = ${name}(...)`,
    };
  return {
    message: `the function ${name} is ${typeName(type)}, but ${caller} takes it to be ${typeName(expected)}`,
    help: `declare ${typeName(type)} ${name} in ${caller}`,
  };
}

export function reportMismatch(
  cx: Context,
  { message, help }: Mismatch,
  at: Place,
  declaration: Pick<Entity, 'name' | 'at'>,
): void {
  cx.compilation.reporter.reportToCheck('argument-mismatch', at, message, {
    related: [related(declaration.at, `${declaration.name} is declared here`)],
    help,
  });
}

export function checkArguments(
  cx: Context,
  entry: Entry,
  actuals: readonly Actual[],
  at: Place,
): void {
  const { name, dummies } = entry;
  if (actuals.length !== dummies.length) {
    const message = `${name} takes ${plural(dummies.length, 'argument')}, but is given ${actuals.length}`;
    const help =
      dummies.length > 0
        ? `its arguments are ${dummies.map((dummy) => dummy.name).join(', ')}`
        : 'leave out the arguments';
    reportMismatch(cx, { message, help }, at, entry);
    return;
  }
  actuals.forEach((actual, i) => {
    const mismatch =
      procedureMismatch(entry, dummies[i], actual) ?? dataMismatch(cx, entry, dummies[i], actual);
    if (mismatch) reportMismatch(cx, mismatch, actual.at, dummies[i]);
  });
}

export function procedureMismatch(
  entry: Entry,
  dummy: Entity,
  { form, entity }: Actual,
): Mismatch | undefined {
  const which = `the argument ${dummy.name} of ${entry.name}`;
  if (form === 'procedure' && dummy.dummy?.accessed && !dummy.procedure) {
    return {
      message: `${which} is data, but is given the procedure ${entity?.name}`,
      help: 'pass a variable or a value',
    };
  }
  if (form === 'procedure' || !dummy.procedure || entity?.dummy?.used === false) return undefined;
  const help =
    form === 'variable'
      ? `if ${entity?.name} is a procedure, add EXTERNAL ${entity?.name}`
      : 'pass the name of a procedure';
  return { message: `${which} is a procedure, but is given data`, help };
}

function dataMismatch(
  { compilation }: Context,
  { name, unit }: Entry,
  dummy: Entity,
  actual: Actual,
): Mismatch | undefined {
  const type = unit.knownType(dummy)?.type;
  if (!actual.type || !type || dummy.procedure) return undefined;
  const which = `the argument ${dummy.name} of ${name}`;
  if (actual.type !== type) {
    return {
      message: `${which} is ${typeName(type)}, but is given a value that is ${typeName(actual.type)}`,
      help: `pass a value that is ${typeName(type)}: an argument is never converted`,
    };
  }
  const isScalar = actual.form === 'value' || actual.form === 'variable';
  if (dummy.dimensions && isScalar && type !== CHARACTER) {
    return {
      message: `${which} is an array, but is given a scalar`,
      help: 'pass an array, or the element at which it starts',
    };
  }
  if (!dummy.dimensions && actual.form === 'array') {
    return {
      message: `${which} is a scalar, but is given the whole array ${actual.entity?.name}`,
      help: 'pass one element',
    };
  }
  const shape = dummy.broken ? undefined : shapeOf({ compilation, unit }, dummy);
  const size = knownSize(actual);
  if (!shape || size === undefined || size >= shape.size) return undefined;
  const [noun, each] = type === CHARACTER ? ['character', 1] : ['element', type.size];
  return {
    message: `${which} has ${plural(shape.size / each, noun)}, but is given only ${size / each}`,
    help: dummy.dimensions
      ? `declare the last bound of ${dummy.name} as *`
      : `declare ${dummy.name} as CHARACTER*(*)`,
  };
}
