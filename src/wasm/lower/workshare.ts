/**
 * Work-sharing loops. The runtime's Loop begins and ends each one. Where the schedule is simple and
 * nobody needs to hear of each chunk, compiled code then claims the chunks for itself.
 */

import { PAUSED } from '../../interp/code.js';
import type { Workshare } from '../../program/statements.js';
import { ThreadWord } from '../../runtime/layout.js';
import type { HandOver } from '../imports/hand-over.js';
import {
  all,
  apply,
  constant,
  int,
  INT_MAX,
  INT_MIN,
  not,
  set,
  subtract,
  typed,
} from '../ir/build.js';
import type { Local, Value } from '../ir/nodes.js';
import type { Activation } from './activation.js';
import { compare, convert, extreme } from './arithmetic.js';
import { findRecord } from './doacross.js';
import { lowerOperands } from './expressions.js';
import { loadField, loadRecord, storeRecord } from './hand-over.js';
import { assumeRange, repeat } from './loops.js';
import { CompiledGate, keepsGate } from './ordered.js';
import { assignReference } from './references.js';
import { callRuntime } from './services.js';
import { lowerList } from './statements.js';

function nextChunk(
  cx: Activation,
  node: Workshare,
  state: HandOver<Local>,
  leave: () => void,
): void {
  const { builder } = cx;
  const { from, to, count, chunk, counter, skip } = state;
  const isSet = (field: Local): Value => not(typed('eqz', field));
  const take = (first: Value): void => {
    builder.emit(set(from, first));
    builder.when(compare('ge', from, count), leave);
    builder.emit(set(to, extreme(builder, 'min', typed('add', from, chunk), count)));
  };
  const claim = (): void => {
    const claims = builder.instruction(
      'i32.atomic.add',
      [apply('i32.wrap', counter), int(1)],
      'i32',
    );
    take(typed('mul', apply('i64.extend_u', claims), chunk));
  };
  const ask = (): void => {
    builder.when(not(callRuntime(cx, ['nextChunk', cx.gate !== undefined], [], 'i32')), leave);
    builder.emit(set(from, loadField(builder, 'from')), set(to, loadField(builder, 'to')));
  };
  const mustAsk = node.ordered && !cx.gate;
  const may = (...schedules: Workshare['schedule'][]): boolean =>
    !mustAsk && schedules.includes(node.schedule);
  const stride = (): void => {
    if (may('dynamic', 'guided') || mustAsk) ask();
    else builder.when(isSet(skip), () => take(typed('add', to, skip)), ask, true);
  };
  if (may('dynamic', 'runtime')) builder.when(isSet(counter), claim, stride, true);
  else stride();
}

function lowerIterations(
  cx: Activation,
  node: Workshare,
  { from, to }: Pick<HandOver<Value>, 'from' | 'to'>,
  first: Value,
  step: Value,
): void {
  const { builder } = cx;
  const { observesIterations } = builder.environment;
  const { type } = node.start;
  const index = builder.copy(typed('add', first, typed('mul', convert(builder, from, type), step)));
  const iteration = builder.copy(apply('f64.convert_i64', from));
  repeat(cx, convert(builder, typed('sub', to, from), type), node.at, () => {
    if (node.ordered || observesIterations) builder.writeWord(ThreadWord.iteration, iteration);
    if (observesIterations) callRuntime(cx, ['tellIteration']);
    assignReference(cx, node.index, () => [index]);
    const body = builder.collect(() => lowerList(cx, node.body));
    const known = node.count.op === 'constant' && first.op === 'constant' && step.op === 'constant';
    const last = known
      ? Number(first.value) +
        (Number((node.count as { value: bigint }).value) - 1) * Number(step.value)
      : NaN;
    if (last >= INT_MIN && last <= INT_MAX)
      builder.emitAll(assumeRange(cx, node.index, body, { first, last: int(last), step }));
    builder.emitAll(body);
    builder.emit(
      set(index, typed('add', index, step)),
      set(iteration, typed('add', iteration, constant('f64', 1))),
    );
  });
}

/** Lowers as much of a chunk as is `left` of the slice, and pauses if that is not all. */
function lowerSlicedChunk(
  cx: Activation,
  state: HandOver<Local>,
  left: Local,
  iterations: (to: Value) => void,
): void {
  const { builder } = cx;
  const { from, to } = state;
  const end = builder.copy(
    extreme(builder, 'min', to, typed('add', from, apply('i64.extend_u', left))),
  );
  builder.emit(set(left, subtract(left, apply('i32.wrap', typed('sub', end, from)))));
  builder.when(compare('lt', from, end), () => iterations(end));
  const pause = (): void => {
    builder.emit(set(from, end));
    storeRecord(builder, state);
    cx.exit(PAUSED);
  };
  builder.when(compare('lt', end, to), pause, undefined, false);
}

/**
 * Runs what is left of the loop that has been handed over, and ends it. With a `slice`, it pauses
 * after that many iterations, and leaves the record as its next call needs it.
 */
export function lowerChunks(
  cx: Activation,
  node: Workshare,
  first: Value,
  step: Value,
  slice?: Local,
): void {
  const { builder } = cx;
  const state = loadRecord(builder);
  const iterations = (to: Value): void =>
    lowerIterations(cx, node, { from: state.from, to }, first, step);
  const { gate, doacrossRecord } = cx;
  if (node.doacross) cx.doacrossRecord = findRecord(cx);
  cx.gate = keepsGate(builder.environment, node) ? new CompiledGate(cx, node, state) : undefined;
  builder.when(compare('lt', state.from, state.to), () =>
    builder.enclose((leave) => {
      const body = builder.collect(() => {
        cx.gate?.enterChunk();
        if (slice) lowerSlicedChunk(cx, state, slice, iterations);
        else iterations(state.to);
        cx.gate?.leaveChunk();
        cx.poll(node.at);
        nextChunk(cx, node, state, leave);
        builder.emit(set(state.turn, state.from));
      });
      builder.emit({ kind: 'loop', body });
    }),
  );
  Object.assign(cx, { gate, doacrossRecord });
  const ranLast = all([
    compare('gt', state.to, constant('i64', 0)),
    compare('eq', state.to, state.count),
  ]);
  if (node.ranLast) cx.write(node.ranLast, [ranLast]);
  callRuntime(cx, ['endLoop']);
}

export function lowerWorkshare(cx: Activation, node: Workshare): void {
  const { builder } = cx;
  const operands = [node.count, node.start, node.step, ...(node.chunk ? [node.chunk] : [])];
  const [count, first, step, chunk = int(0)] = lowerOperands(cx, operands).map((value) =>
    builder.snapshot(value),
  );
  callRuntime(
    cx,
    ['beginLoop', node, keepsGate(builder.environment, node)],
    [count, chunk, first, step].map((value) => convert(builder, value, 'f64')),
  );
  lowerChunks(cx, node, first, step);
}
