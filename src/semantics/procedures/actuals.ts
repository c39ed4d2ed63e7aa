/** Lowers the actual arguments of a call of the user's procedure. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Span } from '../../program/expressions.js';
import type { Site } from '../../program/program.js';
import type * as ast from '../../syntax/ast.js';
import { add, addressOf, int, numberOf, read, whole } from '../core/build.js';
import type { Context } from '../core/context.js';
import { limitOf } from '../core/data.js';
import { isVariable, type Entity, type Entry } from '../core/entities.js';
import { invalid, unsupported } from '../core/reporter.js';
import { CHARACTER, type Type } from '../core/types.js';
import { convertValue, literal, naturalType, type Text } from '../core/values.js';
import { constantLength, shapeOf } from '../expressions/constants.js';
import { designate, designatePassed, type Designated } from '../expressions/designators.js';
import { lower } from '../expressions/expressions.js';
import { assignText, copyOfText, newText, spanOfValue } from '../expressions/text.js';
import { adapterFor } from './adapters.js';
import { ABSENT, type Passed } from './convention.js';

export interface Actual extends Passed {
  form: 'value' | 'variable' | 'element' | 'array' | 'procedure';
  /** Absent from a procedure and a typeless constant. */
  type?: Type;
  entity?: Entity;
  at: Place;
}

/** What is known of the dummy argument that an actual argument is for. */
export type Recipient = { entity: Entity; type: Type | undefined; length: number } | undefined;

export function recipientOf({ compilation }: Context, { unit }: Entry, entity: Entity): Recipient {
  const type = unit.knownType(entity)?.type;
  const isString = type === CHARACTER && !entity.dimensions && !entity.broken;
  const length = isString ? shapeOf({ compilation, unit }, entity)?.size : undefined;
  return { entity, type, length: length ?? 0 };
}

/** Hollerith data is padded to a whole number of the widest words. */
const WORD_SIZE = 8;

export function lowerActual(cx: Context, argument: ast.Argument, recipient: Recipient): Actual {
  const node = expressionOf(argument);
  const entity =
    node.kind === 'name' && !cx.bindings?.has(node.name) ? cx.unit.entity(node) : undefined;
  if (entity && node.kind === 'name' && isProcedure(cx, entity))
    return procedureActual(cx, entity, node);
  // A dummy argument may be absent as long as nothing reads it.
  const designated =
    entity && recipient && isVariable(entity)
      ? designatePassed(cx, entity, node.at)
      : designate(cx, node);
  const actual = designated
    ? variableActual(designated, node.at, recipient)
    : valueActual(cx, node, recipient);
  const mayHoldProcedure = entity?.dummy?.used === false;
  return recipient?.entity.procedure && !mayHoldProcedure ? { ...actual, ...ABSENT } : actual;
}

function expressionOf(argument: ast.Argument): ast.Expression {
  switch (argument.kind) {
    case 'passed':
      return argument.by === 'REF'
        ? argument.value
        : unsupported(argument.at, `%${argument.by}`, 'pass the argument by reference');
    case 'keyword':
      return invalid(
        argument.at,
        'only intrinsic procedures take arguments by keyword',
        `leave out ${argument.keyword.name}=`,
      );
    case 'range':
      return invalid(argument.at, 'a range cannot be an argument');
    case 'alternateReturn':
      return invalid(argument.at, 'only a CALL can have an alternate return');
    default:
      return argument;
  }
}

function isProcedure({ unit }: Context, entity: Entity): boolean {
  return (
    entity.procedure !== undefined ||
    (!entity.isResult && !entity.dummy && unit.entries.at(0)?.name === entity.name)
  );
}

function procedureActual(cx: Context, entity: Entity, name: ast.Name): Actual {
  const { at } = name;
  if (entity.dummy) {
    const { variable } = cx.scope.lookup(entity, at);
    return {
      form: 'procedure',
      address: addressOf(whole(variable)),
      limit: int(0),
      length: read(variable.length ?? 0),
      entity,
      at,
    };
  }
  const length = cx.unit.knownType(entity)?.type === CHARACTER ? constantLength(cx, entity) : 0;
  return {
    form: 'procedure',
    address: int(adapterFor(cx, entity, name)),
    limit: int(0),
    length: int(length ?? 0),
    entity,
    at,
  };
}

function variableActual(
  { datum, reference, length, isArray }: Designated,
  at: Place,
  recipient: Recipient,
): Actual {
  const isElement = reference.subscripts.length > 0;
  const mayPassEnd =
    isElement && !reference.substring && recipient?.entity.dimensions !== undefined;
  return {
    form: isArray ? 'array' : isElement ? 'element' : 'variable',
    address: addressOf(mayPassEnd ? { ...reference, mayPassEnd } : reference),
    limit: limitOf(datum, reference.at),
    length: length ?? int(datum.type.size),
    type: datum.type,
    entity: datum.entity,
    at,
  };
}

/** A value is passed in a temporary, which the callee may overwrite. */
function valueActual(cx: Context, node: ast.Expression, recipient: Recipient): Actual {
  const { at } = node;
  const site = cx.compilation.site(at);
  const value = lower(cx, node);
  if (value.kind === 'boz') {
    const type =
      recipient?.type && recipient.type !== CHARACTER ? recipient.type : naturalType(value);
    return { ...passSpan(spanOfValue(cx, convertValue(value, type, at), site)), form: 'value', at };
  }
  if (value.kind === 'scalar')
    return { ...passSpan(spanOfValue(cx, value, site)), form: 'value', type: value.type, at };
  const text = value.kind === 'hollerith' ? literal(value.value) : value;
  const type = value.kind === 'text' ? CHARACTER : undefined;
  if (text.form !== 'literal')
    return { ...passSpan(copyOfText(cx, text, site)), form: 'value', type, at };
  const asNumbers = value.kind === 'hollerith' || (recipient?.type ?? CHARACTER) !== CHARACTER;
  const { length } = text.value;
  // A dummy argument that is declared longer than the constant finds blanks after it.
  const padded = asNumbers
    ? Math.ceil(length / WORD_SIZE) * WORD_SIZE
    : Math.max(length, recipient?.length ?? 0);
  return {
    ...passSpan(paddedCopy(cx, text, padded, site)),
    length: text.length,
    form: 'value',
    type,
    at,
  };
}

function paddedCopy(cx: Context, text: Text, length: number, at: Site): Span {
  const copy = newText(cx, int(length), at);
  assignText(cx, copy, text);
  return copy;
}

export function passSpan({ start, length }: Span): Passed {
  const address = addressOf(start);
  return { address, limit: add(address, length), length };
}

/** Bytes from the actual argument to the end of its array, where that is known. */
export function knownSize(actual: Actual): number | undefined {
  if (actual.form === 'array')
    return actual.entity?.dummy || actual.entity?.placement
      ? undefined
      : actual.entity?.shape?.size;
  return actual.form === 'element' ? undefined : numberOf(actual.length);
}
