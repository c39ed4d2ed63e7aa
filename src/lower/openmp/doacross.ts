/** Lowers SINK and SOURCE. The runtime knows an iteration of the n loops by its place in a sequential run. */

import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  and,
  binary,
  compare,
  constant,
  convert,
  evaluate,
  load,
  multiply,
  service,
  sign,
  subtract,
  when,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type * as typed from '../../typed/tree.js';
import type { Context } from '../core/context.js';
import { literalSpan } from '../core/text.js';
import { lowerCode } from '../expressions/expressions.js';
import type { Level } from './loop-nest.js';

/** Tells the runtime of the loops, and yields the context for their body. */
export function beginDoacross<Cx extends Context>(cx: Cx, levels: readonly Level[], at: Site): Cx {
  for (const { instance, start, step, trips } of levels) {
    const numbers = [start, step, trips].map((value) => convert('f64', value));
    cx.frame.emitService('doacrossLevel', at, literalSpan(cx, instance.symbol.name), ...numbers);
  }
  return { ...cx, doacross: levels };
}

function levelsOf(cx: Context & { doacross?: readonly Level[] }): readonly Level[] {
  return cx.doacross ?? [];
}

/** The number of the iteration in which the variables have these values, and whether there is one. */
function locate(cx: Context, values: readonly Expression[], at: Site) {
  let number = constant('i64', 0);
  const tests = levelsOf(cx).flatMap(({ start, step, trips }, i) => {
    const [first, stride, value] = [start, step, values[i]].map((it) => convert('i64', it));
    const distance = cx.frame.snapshot(subtract(value, first));
    const steps = cx.frame.once(binary('divide', distance, stride, at));
    number = add(multiply(number, trips), steps);
    return [
      sign('ge', steps),
      compare('lt', steps, trips),
      compare('eq', multiply(steps, stride), distance),
    ];
  });
  return { number, exists: tests.reduce(and) };
}

function current(cx: Context, at: Site): Expression {
  const values = levelsOf(cx).map(({ instance }) => load(whole(instance.variable, at)));
  return locate(cx, values, at).number;
}

export function lowerSource(cx: Context, at: Site): void {
  cx.frame.emitService('source', at, convert('f64', current(cx, at)));
}

export function lowerSink(cx: Context, iteration: typed.Expression[] | 'previous', at: Site): void {
  const { number, exists } =
    iteration === 'previous'
      ? previous(cx.frame.snapshot(current(cx, at)))
      : locate(
          cx,
          iteration.map((value) => lowerCode(cx, value)),
          at,
        );
  cx.frame.emit(when(exists, [evaluate(service('sink', at, convert('f64', number)))]));
}

function previous(number: Expression) {
  return { number: subtract(number, constant('i64', 1)), exists: sign('gt', number) };
}
