/** Lowers DO loops, and the implied DOs of input and output. */

import type { Expression } from '../../program/expressions.js';
import type { Site } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
import {
  add,
  assign,
  binary,
  compare,
  constant,
  convert,
  int,
  load,
  numberOf,
  read,
  select,
  sign,
  subtract,
  tripCount,
  whole,
} from '../core/build.js';
import type { Enclosing } from '../core/context.js';
import { invalid } from '../core/reporter.js';
import { typeName, type Type } from '../core/types.js';
import { convertNumber } from '../core/values.js';
import { designateTarget } from '../expressions/designators.js';
import { lowerCondition, lowerNumber } from '../expressions/expressions.js';
import { guardLoopVariable, type StatementContext } from './flow.js';
import { defineLabel, emitBody, emitGuarded, emitLabel } from './statements.js';

export function lowerDo(cx: StatementContext, node: ast.DoLoop): void {
  const { frame, compilation } = cx;
  const { control } = node;
  const at = compilation.site(node.at);
  const enclosing = enterLoop(cx, node);
  let loop: ((body: Statement[]) => Statement) | undefined;
  emitGuarded(cx, () => {
    if (control.kind === 'counted') {
      loop = countedLoop(cx, control, at);
    } else {
      const condition =
        control.kind === 'while'
          ? frame.sequence(() => lowerCondition(cx, control.condition))
          : int(1);
      loop = (body) => ({ kind: 'while', condition, body, at });
    }
  });
  const body = frame.collect(() => emitLoopBody({ ...cx, enclosing }, node, enclosing));
  if (loop) frame.emit(loop(body));
  emitLabel(cx, enclosing.exit, node.end.at);
}

export type EnclosingLoop = Enclosing & Required<Pick<Enclosing, 'cycle'>>;

export function enterLoop(
  { frame, enclosing }: StatementContext,
  { control, constructName }: ast.DoLoop,
): EnclosingLoop {
  return {
    constructName: constructName?.name,
    variable: control.kind === 'counted' ? control.variable : undefined,
    exit: frame.newLabel(),
    cycle: frame.newLabel(),
    outer: enclosing,
  };
}

export function emitLoopBody(
  cx: StatementContext,
  { body, end }: ast.DoLoop,
  { cycle }: EnclosingLoop,
): void {
  emitBody(cx, body);
  emitLabel(cx, cycle, end.at);
  defineLabel(cx, end);
}

/** The start, end and step of a loop, in the type of its variable. */
export function loopBounds(
  cx: StatementContext,
  control: ast.LoopControl,
  type: Type,
): [Expression, Expression, Expression] {
  const bound = (node: ast.Expression) => {
    const { first, value } = cx.frame.prepare(
      () => convertNumber(lowerNumber(cx, node, 'a bound of a DO loop'), type).code,
    );
    cx.frame.emitAll(first);
    return value;
  };
  const [start, end] = [bound(control.start), bound(control.end)];
  const step = control.step ? bound(control.step) : constant(type.value, 1);
  if (control.step && numberOf(step) === 0)
    invalid(control.step.at, 'the step of a DO loop cannot be zero');
  return [start, end, step];
}

/** Emits what comes before the loop, and yields a function that makes the loop from its body. */
export function countedLoop(
  cx: StatementContext,
  control: ast.LoopControl,
  at: Site,
): (body: Statement[]) => Statement {
  const { frame } = cx;
  guardLoopVariable(cx, control.variable);
  const { datum, reference: variable, isArray } = designateTarget(cx, control.variable);
  const { type } = datum;
  if (isArray || (type.base !== 'integer' && type.base !== 'real')) {
    invalid(
      control.variable.at,
      `the variable of a DO loop cannot be ${isArray ? 'an array' : typeName(type)}`,
    );
  }
  const bounds = loopBounds(cx, control, type);
  if (type.base === 'integer' && type.size >= 4) {
    const [start, end, step] = bounds;
    return (body) => ({ kind: 'do', variable, start, end, step, body, at });
  }
  const [start, end, step] = bounds.map((bound) => frame.snapshot(bound));
  const left = frame.store(
    convert(
      'i32',
      type.base === 'real' ? realTripCount(start, end, step) : tripCount(start, end, step, at),
    ),
  );
  frame.emit(assign(variable, start));
  const advance = [
    assign(variable, add(load(variable), step)),
    assign(whole(left), subtract(read(left), int(1))),
  ];
  return (body) => ({
    kind: 'while',
    condition: sign('gt', read(left)),
    body: body.concat(advance),
    at,
  });
}

/** gfortran divides before it adds the first trip, which rounds differently from the standard's formula. */
function realTripCount(start: Expression, end: Expression, step: Expression): Expression {
  const isEmpty = select(sign('gt', step), compare('lt', end, start), compare('gt', end, start));
  return select(
    isEmpty,
    int(0),
    add(convert('i32', binary('divide', subtract(end, start), step)), int(1)),
  );
}
