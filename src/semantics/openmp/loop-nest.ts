/** The loops that a DO directive shares out: one, or as many as COLLAPSE says. */

import type { Expression } from '../../program/expressions.js';
import type { Site } from '../../program/program.js';
import type { Statement, Workshare } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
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
} from '../core/build.js';
import type { Context, Datum } from '../core/context.js';
import { isThreadprivate, isVariable } from '../core/entities.js';
import { invalid, refuse, unsupported } from '../core/reporter.js';
import { plainNames } from '../core/syntax-walk.js';
import { constantInteger } from '../expressions/constants.js';
import { guardLoopVariable, type StatementContext } from '../statements/flow.js';
import { loopBounds } from '../statements/loops.js';
import { findClause, type Listed } from './clauses.js';
import type { DataEnvironment } from './data-environment.js';

/** One loop of the nest. The expressions are cheap, and do not change while it runs. */
export interface Level {
  datum: Datum;
  start: Expression;
  step: Expression;
  /** i64. */
  trips: Expression;
}

/** Outermost first. If COLLAPSE is wrong, that is reported, and there is only the outer loop. */
export function associatedLoops(cx: Context, { loop, clauses }: ast.OmpDo): ast.DoLoop[] {
  const collapse = findClause(clauses, 'collapse');
  const find = (clause: ast.Expression): ast.DoLoop[] => {
    const depth = constantInteger(cx, clause, 'the number in COLLAPSE');
    if (depth < 1) invalid(clause.at, 'the number in COLLAPSE must be positive');
    const loops = [loop];
    while (loops.length < depth) {
      const [inner, ...rest] = loops[loops.length - 1].body;
      if (
        inner?.kind !== 'do' ||
        inner.control.kind !== 'counted' ||
        rest.some(({ kind }) => kind !== 'continue')
      ) {
        invalid(
          clause.at,
          `COLLAPSE(${depth}) needs ${depth} DO loops, each with nothing in it but the next`,
        );
      }
      loops.push(inner);
    }
    return loops;
  };
  return (collapse && cx.compilation.reporter.guard(() => find(collapse.value))) ?? [loop];
}

/** Emits the evaluation of the bounds, which sees the variables as they are outside the construct. */
export function lowerLevels(
  cx: StatementContext,
  loops: ast.DoLoop[],
  environment: DataEnvironment,
  listed: readonly Listed[],
): Level[] {
  const outerVariables = new Set<string>();
  return loops.map(({ control, at }) => {
    if (control.kind !== 'counted')
      invalid(at, 'a work-sharing DO loop needs a variable and bounds');
    const { variable } = control;
    const entity = cx.unit.entity(variable);
    const { type } = cx.unit.typeOf(entity, variable.at);
    guardLoopVariable(cx, variable);
    if (type.base !== 'integer' || entity.dimensions || !isVariable(entity)) {
      invalid(variable.at, 'the variable of a work-sharing DO loop must be an INTEGER scalar');
    }
    const item = listed.find(
      (item) =>
        item.entity === entity && (item.clause === 'reduction' || item.clause === 'firstprivate'),
    );
    if (item || isThreadprivate(entity)) {
      refuse(
        'data-scope',
        item?.at ?? variable.at,
        `${variable.name} is the variable of the loop, so it cannot be ${item?.clause.toUpperCase() ?? 'THREADPRIVATE'}`,
      );
    }
    const datum = environment.loopVariable(entity, variable.at);
    const dependent = plainNames([control.start, control.end, control.step]).find(({ name }) =>
      outerVariables.has(name),
    );
    if (dependent)
      unsupported(
        dependent.at,
        'COLLAPSE of a loop whose bounds depend on an outer one',
        'collapse fewer loops',
      );
    outerVariables.add(variable.name);

    const [start, end, step] = loopBounds(cx, control, type).map((bound) =>
      cx.frame.snapshot(bound),
    );
    return {
      datum,
      start,
      step,
      trips: cx.frame.snapshot(tripCount(start, end, step, cx.compilation.site(at))),
    };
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
  const [{ datum, start, step }] = levels;
  if (levels.length === 1 && datum.type.size >= 4)
    return { count, index: whole(datum.variable, at), start, step, first: [] };
  const type = count.op === 'constant' && count.value < 2 ** 31 ? 'i32' : 'i64';
  const index = cx.frame.temporary(type);
  const first = cx.frame.collect(() => {
    let rest = read(index);
    for (const level of levels.toReversed()) {
      const trips = convert(type, level.trips);
      const isOutermost = level === levels[0];
      cx.frame.emit(
        assign(
          whole(level.datum.variable, at),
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
    assign(whole(level.datum.variable, at), valueAfter(level, level.trips)),
  );
}
