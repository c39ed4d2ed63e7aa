/** Lowers the loop of DO, SIMD, LOOP and DISTRIBUTE. */

import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  and,
  assign,
  binary,
  compare,
  constant,
  convert,
  int,
  multiply,
  read,
  service,
  sign,
  subtract,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type { Variable } from '../../program/program.js';
import { NUMBERED_CONTROLS } from '../../program/services.js';
import type { Statement } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import { lowerInteger } from '../expressions/expressions.js';
import { emitBody, type StatementContext } from '../statements/context.js';
import { insideLoops } from '../statements/loops.js';
import type { DataEnvironment } from './data-environment.js';
import { beginDoacross } from './doacross.js';
import {
  evenPart,
  finalValues,
  iterationSpace,
  linearValues,
  lowerLevels,
  serialLoop,
  slice,
  type Space,
} from './loop-nest.js';

/** One construct, while it is being lowered. */
export interface Construct {
  outer: StatementContext;
  /** The same with the private copies. */
  cx: StatementContext;
  environment: DataEnvironment;
  ranLast: Variable | undefined;
  at: Site;
}

export function emitLoop(construct: Construct, node: typed.SharedLoop): void {
  const { outer, environment, ranLast, at } = construct;
  const { frame } = outer;
  const { loops, schedule, ordered, doacross, distribute, chunk: size } = node;
  const chunk = size && frame.settled(() => lowerInteger(outer, size));
  const all = frame.isolated(() =>
    lowerLevels(outer, [...loops, ...(doacross ?? [])], environment),
  );
  const levels = all.slice(0, loops.length);
  for (const variable of node.innerVariables) environment.loopVariable(variable, node.at);
  const cx = insideLoops(doacross ? beginDoacross(construct.cx, all, at) : construct.cx, loops);
  const iteration = frame.collect(() => emitIteration(cx, environment, node));
  const space = iterationSpace(outer, levels, at);
  const body = linearValues(outer, cx, space, node).concat(iteration);
  const concurrent = node.concurrent && { ...node.concurrent, at };

  const shared = ({ first, ...range }: Space): Statement => ({
    kind: 'workshare',
    construct: 'do',
    ...range,
    schedule,
    ...(chunk && { chunk }),
    ordered,
    ...(doacross && { doacross: all.length }),
    ...(concurrent && { concurrent }),
    loopVariables: levels.map(({ instance }) => instance.variable),
    ...(ranLast && { ranLast }),
    body: first.concat(body),
    at,
  });
  if (node.isAlone) {
    frame.emit(serialLoop(space, body, at, concurrent));
    if (ranLast) frame.emit(assign(whole(ranLast), sign('gt', space.count)));
  } else if (distribute) {
    emitTeamsPart(construct, space, distribute.chunk, shared);
  } else {
    frame.emit(shared(space));
  }
  if (ranLast) frame.emitAll(finalValues(levels, at));
}

/** The iterations of a SCAN combine their contributions one after another, under ORDERED. */
function emitIteration(
  cx: StatementContext,
  { reductions }: DataEnvironment,
  { body, isAlone }: typed.SharedLoop,
): void {
  const split = body.findIndex(({ kind }) => kind === 'scan');
  const scan = body.at(split);
  if (scan?.kind !== 'scan') return emitBody(cx, body);
  const { frame, lowering } = cx;
  reductions.restartScans();
  emitBody(cx, body.slice(0, split));
  const step = frame.collect(() => reductions.scan(scan.inclusive));
  frame.emitAll(isAlone ? step : [{ kind: 'ordered', body: step, at: lowering.site(scan.at) }]);
  emitBody(cx, body.slice(split + 1));
}

/** DISTRIBUTE: a team gets one even part of the iterations, or chunks of them in turn. */
function emitTeamsPart(
  { outer: cx, ranLast, at }: Construct,
  space: Space,
  size: typed.Expression | undefined,
  shared: (part: Space) => Statement,
): void {
  const { frame } = cx;
  const count = frame.once(space.count);
  const [number, teams] = (['teamNumber', 'teams'] as const).map((name) =>
    frame.snapshot(convert('i64', service('control', at, int(NUMBERED_CONTROLS.indexOf(name))))),
  );
  const emitPart = (from: Expression, length: Expression): void => {
    frame.emit(shared(slice(space, from, length)));
    const isLast = compare('eq', add(from, length), count);
    if (ranLast) frame.emit(assign(whole(ranLast), and(read(ranLast), isLast)));
  };
  if (!size) {
    const { from, length } = evenPart(cx, count, teams, number, at);
    return emitPart(from, length);
  }
  const one = constant('i64', 1);
  const chunk = frame.snapshot(
    binary(
      'max',
      convert(
        'i64',
        frame.settled(() => lowerInteger(cx, size)),
      ),
      one,
    ),
  );
  const from = frame.temporary('i64');
  if (ranLast) frame.emit(assign(whole(ranLast), int(0)));
  frame.emit({
    kind: 'do',
    variable: whole(from),
    start: multiply(number, chunk),
    end: subtract(count, one),
    step: multiply(teams, chunk),
    body: frame.collect(() =>
      emitPart(read(from), frame.snapshot(binary('min', chunk, subtract(count, read(from))))),
    ),
    at,
  });
}
