/** Lowers what names storage: variables, their components, elements, sections and substrings. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../diagnostics/fault.js';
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
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type { Statement } from '../../program/statements.js';
import { OVERRUN_HELP } from '../../runtime/faults.js';
import { isSameExpression } from '../../typed/expressions.js';
import type * as typed from '../../typed/tree.js';
import type { Context } from '../core/context.js';
import { componentOf, objectOf, storageOf, type Stored } from '../core/descriptor.js';
import { emitVolatileFlush, hasEffects } from '../core/designated.js';
import type { Designated } from '../core/instances.js';
import type { CharacterRange } from '../core/text.js';
import { asSection, designating, elementLayout, overlay, reinterpreted } from '../core/views.js';
import { lowerInteger } from './expressions.js';
import { pointeeStorage } from './pointees.js';
import { isScalarSubscript, sectionOf } from './sections.js';

/** The data that a designator names. That of a pointer or an allocatable must be there. */
export function designate(cx: Context, node: typed.Designator): Designated {
  const operand = cx.operands?.get(node);
  return operand && 'reference' in operand ? operand : objectOf(follow(cx, node));
}

/** The storage that a designator ends in, which may be a descriptor. */
export function follow(cx: Context, { variable, path, at }: typed.Designator): Stored {
  let stored = variable.address
    ? pointeeStorage(cx, variable.address, { variable, path, at })
    : usedStorage(cx, variable, at);
  for (let i = 0; i < path.length; i++) {
    const selector = path[i];
    const parent = objectOf(stored);
    if (parent.isArray && selector.kind !== 'subscripts')
      return partOfEach(cx, parent, path.slice(i));
    stored = selectPart(cx, parent, selector);
  }
  return stored;
}

/** Something that a statement gives a value. */
export function designateTarget(cx: Context, node: typed.Designator): Designated {
  const designated = designate(cx, node);
  if (designated.length) emitRoomCheck(cx, designated, designated.length);
  return designated;
}

/** A dummy argument may be declared longer than its actual one: then to write past that is a fault. */
function emitRoomCheck(cx: Context, { instance, reference }: Designated, length: Expression): void {
  if (!instance) return;
  const { symbol, variable, room } = instance;
  const { name, dimensions } = symbol;
  if (
    variable.role !== 'dummy' ||
    dimensions.length > 0 ||
    typeof room !== 'object' ||
    symbol.length === '*'
  )
    return;
  const end = add(addressOf(whole(variable)), reference.substring?.last ?? length);
  const message = `${name} is longer than its actual argument, and this writes past the end of that`;
  const help = `declare ${name} as CHARACTER*(*); ${OVERRUN_HELP}`;
  const overruns = and(compare('gt', end, read(room)), sign('gt', length));
  cx.frame.emit(when(overruns, [fail('bounds', reference.at, message, help)]));
}

/** All of a variable that is only passed on, so that a dummy argument may be absent. */
export function passedStorage(cx: Context, symbol: typed.Variable, at: Place): Stored {
  if (symbol.address) return pointeeStorage(cx, symbol.address, { variable: symbol, path: [], at });
  return storageOf(cx, cx.environment.lookup(symbol, at), cx.lowering.site(at));
}

function usedStorage(cx: Context, symbol: typed.Variable, at: Place): Stored {
  const instance = cx.environment.lookup(symbol, at);
  const site = cx.lowering.site(at);
  const { storage } = instance.variable;
  if (symbol.volatile) emitVolatileFlush(cx, instance, at);
  const failure = symbol.dummy && missingActual(cx, symbol.dummy, site);
  if (failure && storage.class === 'indirect')
    cx.frame.emit(when(sign('eq', read(storage.pointer)), [failure]));
  return storageOf(cx, instance, site);
}

/** Whether a variable is there: false only for an absent dummy argument. */
export function isPresent(cx: Context, { variable, at }: typed.Designator): Expression {
  const { storage } = cx.environment.lookup(variable, at).variable;
  return variable.dummy && storage.class === 'indirect'
    ? sign('ne', read(storage.pointer))
    : int(1);
}

/** The fault, if a call may give the dummy argument the address 0. */
function missingActual({ unit }: Context, dummy: typed.Dummy, at: Site): Statement | undefined {
  const { name } = dummy;
  if (dummy.optional) {
    const message = `${name} is used, but it is absent from this call of ${unit.name}`;
    return fail('unallocated', at, message, `use it only under IF (PRESENT(${name}))`);
  }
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

function selectPart(cx: Context, parent: Designated, selector: typed.Selector): Stored {
  const { reference } = parent;
  switch (selector.kind) {
    case 'subscripts': {
      const nodes = selector.subscripts;
      if (!nodes.every(isScalarSubscript)) return sectionOf(cx, parent, nodes);
      const isNamedAgain = reference.variable.type === 'u8';
      const subscripts = nodes.map((node) => {
        const subscript = lowerInteger(cx, node);
        return isNamedAgain && hasEffects(subscript) ? cx.frame.snapshot(subscript) : subscript;
      });
      return { ...parent, reference: { ...reference, subscripts }, isArray: false };
    }
    case 'component':
      return componentOf(cx, parent, selector.component);
    case 'substring': {
      const { first, last, length } = lowerRange(cx, selector, parent.length ?? int(0));
      return { ...parent, reference: { ...reference, substring: { first, last } }, length };
    }
  }
}

/** `A%X` or `A(:)(1:2)`: the part of the first element, with the strides of the array. */
function partOfEach(cx: Context, array: Designated, path: readonly typed.Selector[]): Designated {
  const { reference, vectors } = asSection(cx, array);
  const first = reinterpreted(cx, reference, array);
  const part = path.reduce((parent, selector) => objectOf(selectPart(cx, parent, selector)), first);
  const { dimensions } = reference.variable;
  const layout = { ...elementLayout(cx, part), dimensions, discontiguous: true as const };
  return { ...designating(overlay(cx, part.reference, 0, layout), part, reference.at), vectors };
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
