/** Lowers DO loops, and the implied DOs of input and output. */

import {
  add,
  assign,
  binary,
  compare,
  convert,
  int,
  load,
  read,
  select,
  sign,
  subtract,
  tripCount,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type { Statement } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import type { Context } from '../core/context.js';
import { designate } from '../expressions/designators.js';
import { lowerCode } from '../expressions/expressions.js';
import { lowerBody, type StatementContext } from './context.js';

export function lowerDo(
  cx: StatementContext,
  control: typed.LoopControl,
  body: typed.Statement[],
): void {
  const loop = cx.frame.isolated(() => countedLoop(cx, control));
  cx.frame.emit(loop(lowerBody(insideLoops(cx, [control]), body)));
}

export function insideLoops(
  cx: StatementContext,
  loops: readonly typed.LoopControl[],
): StatementContext {
  const variables = loops.map(({ variable }) => variable.variable);
  return { ...cx, loopVariables: [...(cx.loopVariables ?? []), ...variables] };
}

export function loopBounds(cx: Context, { start, end, step }: typed.LoopControl): Expression[] {
  return [start, end, step].map((bound) => cx.frame.settled(() => lowerCode(cx, bound)));
}

/** Emits what comes before the loop, and yields a function that makes the loop from its body. */
export function countedLoop(
  cx: Context,
  control: typed.LoopControl,
): (body: Statement[]) => Statement {
  const { frame } = cx;
  const at = cx.lowering.site(control.at);
  const { type, reference: variable } = designate(cx, control.variable);
  const bounds = loopBounds(cx, control);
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
