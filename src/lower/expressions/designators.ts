/** Lowers what names storage: variables, array elements and substrings. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../diagnostics/fault.js';
import { unsupported } from '../../diagnostics/reporter.js';
import {
  add,
  addressOf,
  and,
  compare,
  extent,
  fail,
  int,
  read,
  sign,
  when,
  whole,
} from '../../program/build/build.js';
import type { Expression } from '../../program/expressions.js';
import type { Statement } from '../../program/statements.js';
import { OVERRUN_HELP } from '../../runtime/faults.js';
import { isSameExpression } from '../../typed/expressions.js';
import type * as typed from '../../typed/tree.js';
import type { Context } from '../core/context.js';
import { emitVolatileFlush, hasEffects, type Designated } from '../core/designated.js';
import type { CharacterRange } from '../core/text.js';
import { lowerInteger } from './expressions.js';

export function designate(cx: Context, { variable, path, at }: typed.Designator): Designated {
  return path.reduce(
    (parent, selector) => select(cx, parent, selector),
    designateWhole(cx, variable, at),
  );
}

/** Something that a statement gives a value. */
export function designateTarget(cx: Context, node: typed.Designator): Designated {
  const designated = designate(cx, node);
  if (designated.length) emitRoomCheck(cx, designated, designated.length);
  return designated;
}

/** A dummy argument may be declared longer than its actual one: then to write past that is a fault. */
function emitRoomCheck(cx: Context, { instance, reference }: Designated, length: Expression): void {
  const { symbol, variable, room } = instance;
  const { name, dimensions } = symbol;
  if (variable.role !== 'dummy' || dimensions.length > 0 || !room || symbol.length === '*') return;
  const end = add(addressOf(whole(variable)), reference.substring?.last ?? length);
  const message = `${name} is longer than its actual argument, and this writes past the end of that`;
  const help = `declare ${name} as CHARACTER*(*); ${OVERRUN_HELP}`;
  const overruns = and(compare('gt', end, read(room)), sign('gt', length));
  cx.frame.emit(when(overruns, [fail('bounds', reference.at, message, help)]));
}

/** All of a variable that is only passed on, so that a dummy argument may be absent. */
export function designatePassed(cx: Context, symbol: typed.Variable, at: Place): Designated {
  const instance = cx.environment.lookup(symbol, at);
  const { variable } = instance;
  return {
    instance,
    type: symbol.type,
    reference: whole(variable, cx.lowering.site(at)),
    length: variable.length === undefined ? undefined : read(variable.length),
    isArray: symbol.dimensions.length > 0,
  };
}

function designateWhole(cx: Context, symbol: typed.Variable, at: Place): Designated {
  const designated = designatePassed(cx, symbol, at);
  const { storage } = designated.instance.variable;
  if (symbol.volatile) emitVolatileFlush(cx, designated.instance, at);
  const failure = symbol.dummy && missingActual(cx, symbol.dummy, designated.reference.at);
  if (failure && storage.class === 'indirect')
    cx.frame.emit(when(sign('eq', read(storage.pointer)), [failure]));
  return designated;
}

/** The fault, if a call may give the dummy argument the address 0. */
function missingActual({ unit }: Context, dummy: typed.Dummy, at: Site): Statement | undefined {
  const { name } = dummy;
  if (dummy.mayBeAbsent) {
    const message = `${name} is used, but this call of ${unit.name} has no argument for it`;
    const help =
      unit.procedures.length > 1
        ? 'an ENTRY has only the arguments in its own list: keep the others in saved variables'
        : 'pass an argument for every dummy argument';
    return fail('argument-mismatch', at, message, help);
  }
  if (!dummy.mayBeOutside) return undefined;
  const message = `${name} is used, but its actual argument is an element outside the bounds of its array`;
  return fail(
    'bounds',
    at,
    message,
    `correct the subscript in the call of ${unit.name}; ${OVERRUN_HELP}`,
  );
}

function select(cx: Context, parent: Designated, selector: typed.Selector): Designated {
  const { reference } = parent;
  switch (selector.kind) {
    case 'subscripts': {
      const subscripts = selector.subscripts.map((node) => {
        if (node.op === 'triplet') throw new Error('a section is used as an element');
        const subscript = lowerInteger(cx, node);
        return parent.length && hasEffects(subscript) ? cx.frame.snapshot(subscript) : subscript;
      });
      return { ...parent, reference: { ...reference, subscripts }, isArray: false };
    }
    case 'component':
      return unsupported(cx.lowering.sites[reference.at], 'a component');
    case 'substring': {
      const { first, last, length } = lowerRange(cx, selector, parent.length ?? int(0));
      return { ...parent, reference: { ...reference, substring: { first, last } }, length };
    }
  }
}

export function lowerRange(
  cx: Context,
  { first: low, last: high }: typed.SubstringRange,
  parentLength: Expression,
): CharacterRange {
  const position = (node: typed.Expression) => cx.frame.once(lowerInteger(cx, node));
  const first = low ? position(low) : int(1);
  if (low && high && isSameExpression(low, high)) return { first, last: first, length: int(1) };
  const last = high ? position(high) : parentLength;
  return { first, last, length: extent(first, last) };
}
