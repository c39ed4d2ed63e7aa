/** Lowers the actual arguments of a call of the user's procedure. */

import {
  add,
  addressOf,
  and,
  binary,
  compare,
  int,
  read,
  select,
  whole,
} from '../../program/build/build.js';
import type { Reference } from '../../program/expressions.js';
import { passedDummy } from '../../typed/procedures.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { ABSENT, passSpan, type Passed } from '../core/convention.js';
import { limitOf } from '../core/instances.js';
import { assignText, copyOfText, newText, spanOfValue } from '../core/text.js';
import { adapterFor } from './adapters.js';
import { designate, designatePassed } from './designators.js';
import { lowerValue } from './expressions.js';

/** Hollerith data is padded to a whole number of the widest words. */
const WORD_SIZE = 8;

/** `dummy` is what it is passed to, if that is known. */
export function lowerActual(
  cx: Context,
  node: typed.Expression | undefined,
  dummy: typed.Dummy | undefined,
): Passed {
  if (!node) return ABSENT;
  if (node.op === 'procedure') return procedureActual(cx, node);
  const passed =
    node.op === 'designator' ? variableActual(cx, node, dummy) : valueActual(cx, node, dummy);
  const mayHoldProcedure = passedDummy(node)?.used === false;
  return dummy?.isProcedure && !mayHoldProcedure ? ABSENT : passed;
}

function procedureActual(cx: Context, { procedure, length, at }: typed.ProcedureValue): Passed {
  if (procedure.kind !== 'variable')
    return { ...ABSENT, address: int(adapterFor(cx, procedure)), length: int(length ?? 0) };
  const { variable } = cx.environment.lookup(procedure, at);
  return { ...ABSENT, address: addressOf(whole(variable)), length: read(variable.length ?? 0) };
}

function variableActual(
  cx: Context,
  node: typed.Designator,
  dummy: typed.Dummy | undefined,
): Passed {
  // A dummy argument may be absent as long as nothing reads it.
  const { instance, type, reference, length } =
    dummy && node.path.length === 0
      ? designatePassed(cx, node.variable, node.at)
      : designate(cx, node);
  const passed = {
    address: addressOf(reference),
    limit: limitOf(instance, reference.at),
    length: length ?? int(type.size),
  };
  const isElement = reference.subscripts.length > 0 && !reference.substring;
  const checksItself = dummy && (dummy.rank > 0 || dummy.mayBeOutside || !dummy.accessed);
  return isElement && checksItself ? anyElement(cx, reference, passed, dummy) : passed;
}

/**
 * To pass an element outside the bounds, such as `B(0)`, is no fault, but to use it is. An array
 * dummy gets the nearest element and no room after it, and a scalar one gets the address 0.
 */
function anyElement(cx: Context, element: Reference, passed: Passed, dummy: typed.Dummy): Passed {
  const { frame } = cx;
  if (!cx.lowering.options.boundsChecks)
    return { ...passed, address: addressOf({ ...element, mayPassEnd: true }) };
  const given = element.subscripts.map((subscript) => frame.snapshot(subscript));
  const subscripts = element.variable.dimensions.map(({ lower, upper }, i) => {
    const last = add(read(upper), int(Number(dummy.rank > 0)));
    return frame.snapshot(binary('max', binary('min', given[i], last), read(lower)));
  });
  const isInside = subscripts.map((nearest, i) => compare('eq', nearest, given[i])).reduce(and);
  const address = addressOf({ ...element, subscripts, mayPassEnd: true });
  if (dummy.rank === 0 && dummy.accessed)
    return { ...passed, address: select(isInside, address, int(0)) };
  return { ...passed, address, limit: select(isInside, passed.limit, address) };
}

/** A value is passed in a temporary, which the callee may overwrite. */
function valueActual(cx: Context, node: typed.Expression, dummy: typed.Dummy | undefined): Passed {
  const site = cx.lowering.site(node.at);
  const value = lowerValue(cx, node);
  if (value.kind === 'scalar') return passSpan(spanOfValue(cx, value, site));
  if (value.form !== 'literal') return passSpan(copyOfText(cx, value, site));
  const isHollerith = node.op === 'constant' && node.typeless !== undefined;
  const asNumbers = isHollerith || (dummy?.type ?? CHARACTER) !== CHARACTER;
  const { length } = value.value;
  // A dummy argument that is declared longer than the constant finds blanks after it.
  const declared = dummy?.rank === 0 ? (dummy.size ?? 0) : 0;
  const padded = asNumbers ? Math.ceil(length / WORD_SIZE) * WORD_SIZE : Math.max(length, declared);
  const copy = newText(cx, int(padded), site);
  assignText(cx, copy, value);
  return { ...passSpan(copy), length: value.length };
}
