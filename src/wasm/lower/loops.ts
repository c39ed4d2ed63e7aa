/** DO and DO WHILE loops. */

import type { Reference } from '../../program/expressions.js';
import type { Site } from '../../program/program.js';
import type { DoLoop, Statement } from '../../program/statements.js';
import { zeroStepFault } from '../../runtime/faults.js';
import { intOf, select, typed } from '../ir/build.js';
import type { Step, Value } from '../ir/nodes.js';
import { assignedIn } from '../ir/walk.js';
import type { Activation } from './activation.js';
import { checkNotZero, compare, like, negate } from './arithmetic.js';
import { jumpIf, lowerOperands } from './expressions.js';
import { assignReference, readReference } from './references.js';
import { lowerList } from './statements.js';

/** The values that a loop's variable goes through. None changes while the loop runs. */
export interface Progression {
  first: Value;
  last: Value;
  step: Value;
}

/** Tells the optimiser that a variable, which nothing in `body` assigns, is within its bounds. */
export function assumeRange(
  cx: Activation,
  { variable }: Reference,
  body: Step[],
  { first, last, step }: Progression,
): Step[] {
  const local = cx.cellOf(variable)?.parts[0];
  const stride = intOf(step);
  if (!local || stride === undefined || assignedIn(body).has(local)) return [];
  return [
    { kind: 'assume', local, low: stride > 0 ? first : last, high: stride > 0 ? last : first },
  ];
}

/** Emits a loop of `trips` iterations, an unsigned number that is not zero. */
export function repeat(cx: Activation, trips: Value, at: Site, iteration: () => void): void {
  const { builder } = cx;
  const counter = builder.copy(trips);
  const body = builder.collect(() => {
    cx.poll(at);
    iteration();
  });
  builder.emit({ kind: 'loop', counter, body });
}

/** The iterations of a DO loop whose variable has been set. */
export function lowerTrips(
  cx: Activation,
  node: DoLoop,
  trips: Value,
  progression: Progression,
): void {
  const { builder } = cx;
  const { variable } = node;
  repeat(cx, trips, node.at, () => {
    const body = builder.collect(() => lowerList(cx, node.body));
    builder.emitAll([...assumeRange(cx, variable, body, progression), ...body]);
    assignReference(cx, variable, () => [
      typed('add', readReference(cx, variable)[0], progression.step),
    ]);
  });
}

export function lowerDo(cx: Activation, node: DoLoop): void {
  const { builder } = cx;
  const [first, last, step] = lowerOperands(cx, [node.start, node.end, node.step]).map((value) =>
    builder.snapshot(value),
  );
  checkNotZero(
    builder,
    step,
    cx.failure([], () => zeroStepFault(node.at)),
  );
  assignReference(cx, node.variable, () => [first]);
  const rises = compare('gt', step, like(step, 0));
  const [low, high] = [select(rises, first, last), select(rises, last, first)];
  const steps = typed('div_u', typed('sub', high, low), select(rises, step, negate(step)));
  builder.when(compare('le', low, high), () =>
    lowerTrips(cx, node, typed('add', steps, like(steps, 1)), { first, last, step }),
  );
}

/** `prelude` emits what is done before each test of the condition. */
export function lowerWhile(
  cx: Activation,
  node: Extract<Statement, { kind: 'while' }>,
  prelude?: () => void,
): void {
  const { builder } = cx;
  builder.enclose((leave) => {
    const body = builder.collect(() => {
      prelude?.();
      jumpIf(cx, node.condition, false, leave);
      lowerList(cx, node.body);
      cx.poll(node.at);
    });
    builder.emit({ kind: 'loop', body });
  });
}
