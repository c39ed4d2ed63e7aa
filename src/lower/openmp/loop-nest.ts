/** The loops that a DO directive shares out: one, or as many as COLLAPSE says. */

import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  assign,
  binary,
  constant,
  convert,
  multiply,
  read,
  tripCount,
  whole,
} from '../../program/build/build.js';
import type { Expression } from '../../program/expressions.js';
import type { Statement, Workshare } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import type { Context, Instance } from '../core/context.js';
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
function valueAfter({ start, step }: Level, steps: Expression): Expression {
  return add(start, multiply(convert(start.type, steps), step));
}

/** How the team numbers the iterations, and the statements that then set the loop variables. */
export function iterationSpace(
  cx: Context,
  levels: Level[],
  at: Site,
): Pick<Workshare, 'count' | 'index' | 'start' | 'step'> & { first: Statement[] } {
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
