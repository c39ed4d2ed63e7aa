/** The loops that a directive shares out: one, or as many as COLLAPSE says. */

import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  assign,
  binary,
  compare,
  constant,
  load,
  subtract,
  convert,
  multiply,
  read,
  tripCount,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type { Concurrency, Statement, Workshare } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import type { Context, Instance } from '../core/context.js';
import { lowerCode } from '../expressions/expressions.js';
import { loopBounds } from '../statements/loops.js';
import type { DataEnvironment } from './data-environment.js';

/** One loop of the nest. The expressions are cheap, and do not change while it runs. */
export interface Level {
  instance: Instance;
  start: Expression;
  step: Expression;
  /** i64. */
  trips: Expression;
}

/** Emits the evaluation of the bounds, which sees the variables as they are outside the construct. */
export function lowerLevels(
  cx: Context,
  loops: readonly typed.LoopControl[],
  environment: DataEnvironment,
): Level[] {
  return loops.map((control) => {
    const instance = environment.loopVariable(control.variable.variable, control.variable.at);
    const [start, end, step] = loopBounds(cx, control).map((bound) => cx.frame.snapshot(bound));
    const trips = cx.frame.snapshot(tripCount(start, end, step, cx.lowering.site(control.at)));
    return { instance, start, step, trips };
  });
}

/** The value of a loop's variable after so many steps. */
function valueAfter({ start, step }: Pick<Level, 'start' | 'step'>, steps: Expression): Expression {
  return add(start, multiply(convert(start.type, steps), step));
}

/** How the iterations are numbered, and the statements that then set the loop variables. */
export type Space = Pick<Workshare, 'count' | 'index' | 'start' | 'step'> & { first: Statement[] };

/** So many of the iterations, from the one numbered `from`. Both are i64. */
export function slice(space: Space, from: Expression, count: Expression): Space {
  return { ...space, start: valueAfter(space, from), count };
}

/** A loop in which one thread runs them all. */
export function serialLoop(
  space: Space,
  body: Statement[],
  at: Site,
  concurrent?: Concurrency,
): Statement {
  const { index: variable, start, step, count, first } = space;
  const end = valueAfter(space, subtract(count, constant('i64', 1)));
  return {
    kind: 'do',
    variable,
    start,
    end,
    step,
    body: first.concat(body),
    ...(concurrent && { concurrent }),
    at,
  };
}

/** The part numbered `part` of `count` iterations in `parts` even parts. The first ones get what is over. */
export function evenPart(
  cx: Context,
  count: Expression,
  parts: Expression,
  part: Expression,
  at: Site,
) {
  const share = cx.frame.snapshot(binary('divide', count, parts, at));
  const extra = cx.frame.snapshot(subtract(count, multiply(share, parts)));
  const from = add(multiply(part, share), binary('min', part, extra));
  const length = add(share, convert('i64', compare('lt', part, extra)));
  return { from: cx.frame.snapshot(from), length: cx.frame.snapshot(length) };
}

/** For the start of an iteration: gives each LINEAR variable the value that it has there. */
export function linearValues(
  outer: Context,
  cx: Context,
  { index, start, step }: Space,
  { sharing, loops }: Pick<typed.SharedLoop, 'sharing' | 'loops'>,
): Statement[] {
  return [...sharing.values()].flatMap(({ variable: symbol, step: increment, at }) => {
    if (!increment || loops.some(({ variable }) => variable.variable === symbol)) return [];
    const copy = whole(cx.environment.lookup(symbol, at).variable, cx.lowering.site(at));
    const initial = cx.frame.snapshot(load(copy));
    const each = cx.frame.snapshot(
      convert(
        initial.type,
        cx.frame.settled(() => lowerCode(outer, increment)),
      ),
    );
    const iteration = binary('divide', subtract(load({ ...index }), start), step, copy.at);
    return assign({ ...copy }, valueAfter({ start: initial, step: each }, iteration));
  });
}

export function iterationSpace(cx: Context, levels: Level[], at: Site): Space {
  const count = levels.map(({ trips }) => trips).reduce(multiply);
  const [{ instance, start, step }] = levels;
  if (levels.length === 1 && instance.symbol.type.size >= 4)
    return { count, index: whole(instance.variable, at), start, step, first: [] };
  const type = count.op === 'constant' && count.value < 2 ** 31 ? 'i32' : 'i64';
  const index = cx.frame.temporary(type);
  const first = cx.frame.collect(() => {
    let rest = read(index);
    for (const level of levels.toReversed()) {
      const trips = convert(type, level.trips);
      const isOutermost = level === levels[0];
      cx.frame.emit(
        assign(
          whole(level.instance.variable, at),
          valueAfter(level, isOutermost ? rest : binary('remainder', rest, trips, at)),
        ),
      );
      if (!isOutermost) rest = cx.frame.once(binary('divide', rest, trips, at));
    }
  });
  return { count, index: whole(index), start: constant(type, 0), step: constant(type, 1), first };
}

/** Gives each variable the value that it has after a sequential loop, for LASTPRIVATE. */
export function finalValues(levels: Level[], at: Site): Statement[] {
  return levels.map((level) =>
    assign(whole(level.instance.variable, at), valueAfter(level, level.trips)),
  );
}
