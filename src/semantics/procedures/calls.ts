/** Lowers function references and CALL statements. */

import type { Expression } from '../../program/expressions.js';
import type { Site } from '../../program/program.js';
import type * as ast from '../../syntax/ast.js';
import {
  add,
  addressOf,
  binary,
  constant,
  evaluate,
  fail,
  int,
  read,
  sign,
  when,
  whole,
} from '../core/build.js';
import type { Context } from '../core/context.js';
import type { Entity, Entry } from '../core/entities.js';
import { invalid } from '../core/reporter.js';
import { CHARACTER, type Type } from '../core/types.js';
import { scalar, type Value } from '../core/values.js';
import { constantLength } from '../expressions/constants.js';
import { lowerInteger } from '../expressions/expressions.js';
import { newText, storedText } from '../expressions/text.js';
import {
  findFunction,
  findSubroutine,
  lowerIntrinsicFunction,
  lowerIntrinsicSubroutine,
} from '../intrinsics/intrinsics.js';
import { lowerActual, passSpan, recipientOf } from './actuals.js';
import { directCall, indirectCall, resultClass, resultType, type Passed } from './convention.js';
import { checkArguments, procedureMismatch, reportMismatch, resultMismatch } from './mismatches.js';
import { warnIfShadowed } from './precedence.js';
import { refuseUnknown, requireProcedure, userEntry } from './resolve.js';

/** A call of a procedure of the user's. */
interface UserCall {
  node: ast.Application | ast.Call;
  entity: Entity;
  /** Absent from a call of a dummy procedure. */
  entry: Entry | undefined;
  site: Site;
  /** What the caller takes a function to be. */
  type?: Type;
  /** The storage for a CHARACTER result. */
  result?: Passed;
}

export function lowerFunctionReference(cx: Context, node: ast.Application): Value {
  const entity = cx.unit.entity(node.name);
  requireProcedure(entity, node.name, 'function');
  const entry = userEntry(cx, entity, 'function');
  if (!entry && !entity.dummy) {
    warnIfShadowed(cx, entity.name, node.name.at);
    return lowerIntrinsicFunction(
      cx,
      findFunction(entity.name) ?? refuseUnknown(cx, node.name, 'function'),
      node,
    );
  }
  const typed = (entry?.unit === cx.unit ? entry.result : undefined) ?? entity;
  const { type } = cx.unit.typeOf(typed, node.name.at);
  if (cx.wantsConstant && type !== CHARACTER)
    return scalar(type, read(cx.frame.temporary(type.value)));
  const call = { node, entity, entry, type, site: cx.compilation.site(node.at) };
  if (type !== CHARACTER) return scalar(type, lowerCall(cx, call));

  const length = cx.frame.once(resultLength(cx, typed, node));
  const written =
    entry?.result && resultType(entry) === CHARACTER
      ? constantLength({ ...cx, unit: entry.unit }, entry.result)
      : undefined;
  const { start } = newText(cx, binary('max', length, int(written ?? 0)), call.site);
  if (!cx.wantsConstant)
    cx.frame.emit(evaluate(lowerCall(cx, { ...call, result: passSpan({ start, length }) })));
  return storedText({ start, length });
}

/** Yields the number of the alternate return to take, unless the subroutine is an intrinsic one. */
export function lowerSubroutineCall(cx: Context, node: ast.Call): Expression | undefined {
  const entity = cx.unit.entity(node.name);
  requireProcedure(entity, node.name, 'subroutine');
  const entry = userEntry(cx, entity, 'subroutine');
  if (entry || entity.dummy)
    return lowerCall(cx, { node, entity, entry, site: cx.compilation.site(node.at) });
  warnIfShadowed(cx, entity.name, node.name.at);
  lowerIntrinsicSubroutine(
    cx,
    findSubroutine(entity.name) ?? refuseUnknown(cx, node.name, 'subroutine'),
    node,
  );
  return undefined;
}

function resultLength(cx: Context, entity: Entity, node: ast.Application): Expression {
  const { length } = cx.unit.typeOf(entity);
  if (length?.kind !== 'star')
    return length ? binary('max', lowerInteger(cx, length, 'a length'), int(0)) : int(1);
  if (entity.dummy) return read(cx.scope.lookup(entity, node.at).variable.length ?? 0);
  invalid(
    node.name.at,
    `the length of the function ${entity.name} must be declared where it is used`,
    'give it a length other than *',
  );
}

function lowerCall(cx: Context, call: UserCall): Expression {
  const { node, entry } = call;
  const args =
    node.kind === 'call'
      ? node.arguments.filter(({ kind }) => kind !== 'alternateReturn')
      : node.arguments;
  return entry ? lowerDirectCall(cx, call, entry, args) : lowerIndirectCall(cx, call, args);
}

function lowerIndirectCall(
  cx: Context,
  { node, entity, site, type, result }: UserCall,
  args: ast.Argument[],
): Expression {
  const actuals = args.map((argument) => lowerActual(cx, argument, undefined));
  const callee = addressOf(whole(cx.scope.lookup(entity, node.name.at).variable));
  const message = `${entity.name} is called, but the argument given for it is not a procedure`;
  const help = 'name the procedure in an EXTERNAL statement of the caller';
  const failure = fail(
    'argument-mismatch',
    site,
    message,
    type ? `if ${entity.name} is an array, declare its bounds; else ${help}` : help,
  );
  cx.frame.emit(when(sign('eq', callee), [failure]));
  const position = Math.max(cx.compilation.indirectArities.indexOf(args.length), 0);
  return indirectCall(add(callee, int(position)), type, result, actuals, site);
}

function lowerDirectCall(
  cx: Context,
  { node, site, type, result }: UserCall,
  entry: Entry,
  args: ast.Argument[],
): Expression {
  const actuals = args.map((argument, i) => {
    const dummy = entry.dummies.at(i);
    return lowerActual(cx, argument, dummy && recipientOf(cx, entry, dummy));
  });
  const noValue = constant(type?.value ?? 'i32', 0);
  if (entry.unit.syntax.damage) return noValue;
  const ofResult = resultMismatch(entry, type, cx.unit.name);
  if (ofResult) reportMismatch(cx, ofResult, node.name.at, entry);
  checkArguments(cx, entry, actuals, node.at);

  // A CALL of a function discards the result, as compiled code does.
  const defined = resultType(entry);
  const isSafe = type ? resultClass(type) === resultClass(defined) : defined !== CHARACTER;
  const ofProcedures = entry.dummies.map((dummy, i) =>
    actuals.at(i)?.form === 'procedure' ? procedureMismatch(entry, dummy, actuals[i]) : undefined,
  );
  const fatal = (isSafe ? undefined : ofResult) ?? ofProcedures.find((mismatch) => mismatch);
  if (fatal) {
    cx.frame.emit(fail('argument-mismatch', site, fatal.message, fatal.help));
    return noValue;
  }
  const call = directCall(entry, result, actuals, site);
  return type || !defined
    ? call
    : { op: 'sequence', type: 'i32', first: [evaluate(call)], value: noValue };
}
