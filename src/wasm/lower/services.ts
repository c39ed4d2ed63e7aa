/** Calls of the thread's JavaScript runtime. */

import type { Expression, ServiceCall, Span } from '../../program/expressions.js';
import type { Site } from '../../program/program.js';
import { signatureOf, type ServiceName } from '../../program/services.js';
import { MOST_OPERANDS, ThreadWord } from '../../runtime/layout.js';
import type { Entry } from '../imports/table.js';
import { symbolOf } from '../imports/symbols.js';
import { Bailout } from '../ir/bailout.js';
import { int } from '../ir/build.js';
import type { Type, Value } from '../ir/nodes.js';
import type { Activation, Cell } from './activation.js';
import { lowerQuickDoacross } from './doacross.js';
import { lowerParts } from './expressions.js';
import { lowerQuickLock } from './locks.js';
import { lowerQuickRandom } from './random.js';
import { locate } from './references.js';
import { lowerQuickTaskwait } from './tasks.js';
import { lowerTextService } from './text.js';
import { isSpan } from '../../program/tree.js';
import type { FunctionBuilder } from './builder.js';

/** The services without a result whose common case is written out. */
const QUICK_CASES: Partial<Record<ServiceName, typeof lowerQuickLock>> = {
  setLock: lowerQuickLock,
  unsetLock: lowerQuickLock,
  randomNumber: lowerQuickRandom,
  taskwait: lowerQuickTaskwait,
  source: lowerQuickDoacross,
  sink: lowerQuickDoacross,
};

/** Runs `lower`, and yields the cells whose addresses it took along with its result. */
export function findLent<Result>(cx: Activation, lower: () => Result): [Result, Set<Cell>] {
  const outer = cx.lent;
  const lent = (cx.lent = new Set());
  const result = lower();
  cx.lent = outer;
  return [result, lent];
}

/** Puts cells in memory for as long as `work` takes. */
export function spilling<Result>(cells: Set<Cell>, work: () => Result): Result {
  for (const cell of cells) cell.save();
  const result = work();
  for (const cell of cells) {
    cell.restore();
    cell.changed = true;
  }
  return result;
}

/** Lowers arguments and hands them to `use`. A span is two values. */
export function withArguments<Result>(
  cx: Activation,
  args: readonly (Expression | Span)[],
  use: (values: Value[]) => Result,
): Result {
  const [values, lent] = findLent(cx, () =>
    cx.builder.inOrder(
      args.flatMap((arg): (() => Value[])[] =>
        isSpan(arg)
          ? [() => [locate(cx, arg.start).address], () => lowerParts(cx, arg.length)]
          : [() => lowerParts(cx, arg)],
      ),
      (lower) => lower(),
    ),
  );
  return spilling(lent, () => use(values.flat()));
}

/** Calls the runtime with the values, and yields its result if that has a type. */
export function callRuntime(
  cx: Activation,
  entry: Entry,
  args: Value[] = [],
  result?: Type,
): Value {
  const symbol = symbolOf(entry, cx.survey);
  return cx.recordingCalls(() => cx.builder.call(symbol, args, result && [result])[0]);
}

/** Leaves any number of i32 values where the runtime can read them. */
export function passOperands(builder: FunctionBuilder, values: Value[]): void {
  if (values.length > MOST_OPERANDS) throw new Bailout('too many operands');
  values.forEach((value, i) => builder.writeWord(ThreadWord.operands + i, value));
}

/** A service that only raises a fault is a Failure, so that the optimiser sees a check in it. */
function failThrough(cx: Activation, name: ServiceName, args: Value[], at: Site): Value {
  const failure = cx.failure(args, (values, { thread, services }) => {
    thread.site = at;
    (services[name] as (...values: number[]) => unknown)(...values);
    return new Error(`the service ${name} has returned`);
  });
  cx.builder.emit({ kind: 'fail', failure });
  return int(0);
}

function callService(cx: Activation, name: ServiceName, args: Value[], at: Site): Value {
  const { builder } = cx;
  const { parameters, result, fences, action, state } = signatureOf({ name });
  if (action === 'ends' && state === 'none') return failThrough(cx, name, args, at);
  const mayWrite = fences || parameters.includes('out');
  const symbol = symbolOf(['service', name]);
  builder.recordSite(at);
  return (
    cx.recordingCalls(() => builder.call(symbol, args, result && [result], mayWrite))[0] ?? int(0)
  );
}

export function lowerService(cx: Activation, node: ServiceCall): Value {
  const { name, args, at } = node;
  if (name === 'threadNumber') return cx.builder.readWord(ThreadWord.number);
  return withArguments(cx, args, (values) => {
    const quickCase = QUICK_CASES[name];
    if (!quickCase) return lowerTextService(cx, node, values) ?? callService(cx, name, values, at);
    cx.builder.enclose((done) => {
      quickCase(cx, node, values, done);
      callService(cx, name, values, at);
    });
    return int(0);
  });
}
