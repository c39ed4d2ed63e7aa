/** Lowers what names storage: variables, array elements and substrings. */

import { plural } from '../../diagnostics/plural.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import type { Expression, Reference, Span } from '../../program/expressions.js';
import type { Draft } from '../../program/program.js';
import { someExpression } from '../../program/tree.js';
import { OVERRUN_HELP } from '../../runtime/faults.js';
import type * as ast from '../../syntax/ast.js';
import {
  add,
  addressOf,
  and,
  assign,
  compare,
  extent,
  fail,
  int,
  read,
  sign,
  when,
  whole,
} from '../core/build.js';
import type { Context, Datum } from '../core/context.js';
import { emitSizeCheck, reachOfDatum, spanOfDatum } from '../core/data.js';
import { describeEntity, isVariable, type Entity } from '../core/entities.js';
import { invalid, unsupported } from '../core/reporter.js';
import { baseName, isExpression, sameSyntax } from '../core/syntax-walk.js';
import { CHARACTER } from '../core/types.js';
import { convertValue, storedForm, type Value } from '../core/values.js';
import { asText, lowerInteger } from './expressions.js';
import { assignText } from './text.js';

export interface Designated {
  datum: Datum;
  reference: Reference;
  /** Characters in the element or substring, if it is CHARACTER. */
  length?: Expression;
  /** A whole array. */
  isArray: boolean;
}

export interface CharacterRange {
  first: Expression;
  last: Expression;
  length: Expression;
}

export function isSubstringOfName(
  node: ast.Application,
): node is ast.Application & { arguments: [ast.Range] } {
  return node.arguments.length === 1 && node.arguments[0].kind === 'range';
}

/** Yields undefined, having emitted nothing, if `node` is some other kind of expression. */
export function designate(cx: Context, node: ast.Expression): Designated | undefined {
  const name = baseName(node);
  if (!name || cx.bindings?.has(name.name)) return undefined;
  const entity = cx.unit.entity(name);
  if (!isVariable(entity)) return undefined;
  switch (node.kind) {
    case 'name':
      return designateWhole(cx, entity, node.at);
    case 'apply':
      if (entity.dimensions) return designateElement(cx, entity, node);
      return isSubstringOfName(node)
        ? narrowTo(cx, designateWhole(cx, entity, node.at), node.arguments[0])
        : undefined;
    case 'substring':
      if (!entity.dimensions || node.parent.kind !== 'apply') return undefined;
      return narrowTo(cx, designateElement(cx, entity, node.parent), node.range);
    default:
      return undefined;
  }
}

/** Something that a statement gives a value. */
export function designateTarget(cx: Context, node: ast.Expression): Designated {
  const designated = designate(cx, node);
  if (designated?.datum.entity.intent === 'IN') {
    invalid(node.at, `${designated.datum.entity.name} is INTENT(IN), and cannot be given a value`);
  }
  if (designated?.length) emitRoomCheck(cx, designated, designated.length);
  if (designated) return designated;
  const name = baseName(node);
  if (!name) invalid(node.at, 'a variable is needed here, not an expression');
  const entity = cx.unit.entity(name);
  if (node.kind === 'name' || entity.constant) {
    invalid(node.at, `${name.name} is ${describeEntity(entity)}, and cannot be given a value`);
  }
  invalid(
    node.at,
    `${name.name} is not an array`,
    `declare its bounds, as in DIMENSION ${name.name}(10); a statement function must come before the executable statements`,
  );
}

/** A dummy argument may be declared longer than its actual one: then to write past that is a fault. */
function emitRoomCheck(cx: Context, { datum, reference }: Designated, length: Expression): void {
  const { entity, variable, room } = datum;
  const hasOwnLength = cx.unit.knownType(entity)?.length?.kind !== 'star';
  if (variable.role !== 'dummy' || entity.dimensions || !room || !hasOwnLength) return;
  const end = add(addressOf(whole(variable)), reference.substring?.last ?? length);
  const message = `${entity.name} is longer than its actual argument, and this writes past the end of that`;
  const help = `declare ${entity.name} as CHARACTER*(*); ${OVERRUN_HELP}`;
  cx.frame.emit(
    when(and(compare('gt', end, read(room)), sign('gt', length)), [
      fail('bounds', reference.at, message, help),
    ]),
  );
}

export function spanOfDesignated(
  cx: Context,
  { datum, reference, length, isArray }: Designated,
  at: Place,
): Span {
  if (isArray) emitSizeCheck(cx, datum, at);
  return isArray
    ? spanOfDatum(cx, datum, at)
    : { start: reference, length: length ?? int(datum.type.size) };
}

/** Emits an assignment, with its conversion. `source` is the place of the value. */
export function assignTo(
  cx: Context,
  target: Designated,
  value: Value,
  source: ast.Expression,
): void {
  const { datum, reference, length } = target;
  if (target.isArray) {
    unsupported(
      cx.compilation.sites[reference.at],
      `array syntax (assignment to all of ${datum.entity.name})`,
      'assign its elements in a DO loop',
    );
  }
  if (length)
    assignText(
      cx,
      { start: reference, length },
      asText(value, source, `a value for ${datum.entity.name}`),
    );
  else cx.frame.emit(assign(reference, storedForm(convertValue(value, datum.type, source.at))));
  if (datum.entity.volatile) emitVolatileFlush(cx, datum, source.at);
}

/** OpenMP implies a FLUSH of a VOLATILE variable before each read and after each assignment. */
function emitVolatileFlush(cx: Context, datum: Datum, at: Place): void {
  const span = reachOfDatum(cx, datum, at);
  cx.frame.emit({ kind: 'flush', set: [span], at: span.start.at });
}

export function lowerRange(
  cx: Context,
  { low, high }: ast.Range,
  parentLength: Expression,
): CharacterRange {
  const position = (node: ast.Expression) =>
    cx.frame.once(lowerInteger(cx, node, 'a position in a string'));
  const first = low ? position(low) : int(1);
  if (low && sameSyntax(low, high)) return { first, last: first, length: int(1) };
  const last = high ? position(high) : parentLength;
  return { first, last, length: extent(first, last) };
}

/** Like `designate` for a name, but a dummy argument may be absent, since it is only passed on. */
export function designatePassed(cx: Context, entity: Entity, at: Place): Designated {
  cx.unit.typeOf(entity, at);
  const datum = cx.scope.lookup(entity, at);
  const { variable } = datum;
  return {
    datum,
    reference: whole(variable, cx.compilation.site(at)),
    length: variable.length === undefined ? undefined : read(variable.length),
    isArray: entity.dimensions !== undefined,
  };
}

export function designateWhole(cx: Context, entity: Entity, at: Place): Designated {
  const designated = designatePassed(cx, entity, at);
  const { storage } = designated.datum.variable;
  if (entity.volatile) emitVolatileFlush(cx, designated.datum, at);
  if (entity.dummy?.mayBeAbsent && storage.class === 'indirect') {
    const message = `${entity.name} is used, but this call of ${cx.unit.name} has no argument for it`;
    const help =
      cx.unit.entries.length > 1
        ? 'an ENTRY has only the arguments in its own list: keep the others in saved variables'
        : 'pass an argument for every dummy argument';
    cx.frame.emit(
      when(sign('eq', read(storage.pointer)), [
        fail('argument-mismatch', designated.reference.at, message, help),
      ]),
    );
  }
  return designated;
}

function designateElement(cx: Context, entity: Entity, node: ast.Application): Designated {
  const { datum, reference, length } = designateWhole(cx, entity, node.at);
  (reference as Draft<Reference>).subscripts = node.arguments.map((argument) => {
    if (argument.kind === 'range')
      unsupported(
        node.at,
        `array syntax (a section of ${entity.name})`,
        'use a DO loop or an implied DO',
      );
    if (!isExpression(argument)) invalid(argument.at, `this is not a subscript of ${entity.name}`);
    const subscript = lowerInteger(cx, argument, 'a subscript');
    return length && hasEffects(subscript) ? cx.frame.snapshot(subscript) : subscript;
  });
  const rank = datum.variable.dimensions.length;
  if (node.arguments.length !== rank) {
    invalid(
      node.at,
      `${entity.name} has ${plural(rank, 'dimension')}, but is given ${plural(node.arguments.length, 'subscript')}`,
    );
  }
  return { datum, reference, length, isArray: false };
}

function narrowTo(cx: Context, parent: Designated, range: ast.Range): Designated {
  if (parent.datum.type !== CHARACTER || !parent.length) {
    invalid(range.at, `${parent.datum.entity.name} is not CHARACTER, so it has no substrings`);
  }
  const { first, last, length } = lowerRange(cx, range, parent.length);
  return { ...parent, reference: { ...parent.reference, substring: { first, last } }, length };
}

export function hasEffects(code: Expression): boolean {
  return someExpression(code, ({ op }) => op === 'call' || op === 'service' || op === 'sequence');
}
