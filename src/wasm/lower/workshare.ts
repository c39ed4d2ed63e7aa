/**
 * Work-sharing loops. The runtime's Loop begins and ends each one. Where the schedule is simple and
 * nobody needs to hear of each chunk, compiled code then claims the chunks for itself.
 */

import type { Workshare } from '../../program/statements.js';
import { ThreadWord } from '../../runtime/layout.js';
import { Loop } from '../../threads/loop.js';
import type { Thread } from '../../threads/thread.js';
import { all, apply, constant, int, INT_MAX, INT_MIN, not, set, typed } from '../ir/build.js';
import type { Local, Value } from '../ir/nodes.js';
import type { Activation } from './activation.js';
import { compare, convert, extreme } from './arithmetic.js';
import { lowerOperands } from './expressions.js';
import { assumeRange, repeat } from './loops.js';
import { CompiledGate, hasPlainGate } from './ordered.js';
import { assignReference } from './references.js';
import { callRuntime } from './services.js';
import { lowerList } from './statements.js';

/** What the runtime tells compiled code of its loop, as f64 operands in this order. */
const FIELDS = ['from', 'to', 'count', 'chunk', 'counter', 'skip', 'gate', 'turn'] as const;

type State = Record<(typeof FIELDS)[number], Local>;

function currentLoop({ member }: Thread): Loop {
  return member.loop as Loop;
}

function keepsGate(thread: Thread, node: Workshare): boolean {
  return thread.observer === undefined && hasPlainGate(node);
}

/** Yields a function that describes the thread's loop, from the iteration `from` of its chunk on. */
function describer(thread: Thread, node: Workshare): (from: number) => void {
  const takesGate = keepsGate(thread, node);
  const fields = new Float64Array(
    thread.memory.buffer,
    4 * (thread.block + ThreadWord.operands),
    FIELDS.length,
  );
  return (from) => {
    const loop = currentLoop(thread);
    const { to, count, chunk, counter, schedule } = loop;
    fields[6] = 4 * (loop.gate?.word ?? 0);
    // A loop that is entered half-way through a chunk still waits for that chunk's turn.
    fields[7] = loop.from;
    if (takesGate) loop.gate = undefined;
    const unwatched = loop.gate === undefined && thread.observer === undefined;
    fields[0] = from;
    fields[1] = to;
    fields[2] = count;
    fields[3] = chunk;
    // The address to claim chunks at, and the iterations that others take between two of ours.
    fields[4] = unwatched && schedule === 'dynamic' ? 4 * counter : 0;
    fields[5] =
      unwatched && schedule === 'static' ? (chunk ? (thread.member.size - 1) * chunk : count) : 0;
  };
}

function readField({ builder }: Activation, name: keyof State): Value {
  const field = builder.readWord(ThreadWord.operands + 2 * FIELDS.indexOf(name), 'f64');
  return apply('i64.trunc_sat_f64', field);
}

function nextChunk(cx: Activation, node: Workshare, state: State, leave: () => void): void {
  const { builder } = cx;
  const { thread } = builder.environment;
  const { from, to, count, chunk, counter, skip } = state;
  const describe = describer(thread, node);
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
    const next = (): boolean => {
      const loop = currentLoop(thread);
      const found = loop.nextChunk();
      describe(loop.from);
      return found;
    };
    builder.when(not(callRuntime(cx, next, [], 'i32')), leave);
    builder.emit(set(from, readField(cx, 'from')), set(to, readField(cx, 'to')));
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

function runChunk(
  cx: Activation,
  node: Workshare,
  { from, to }: State,
  first: Value,
  step: Value,
): void {
  const { builder } = cx;
  const { thread } = builder.environment;
  const observer = thread.observer?.iterations ? thread.observer : undefined;
  const { type } = node.start;
  const index = builder.copy(typed('add', first, typed('mul', convert(builder, from, type), step)));
  const iteration = builder.copy(apply('f64.convert_i64', from));
  repeat(cx, convert(builder, typed('sub', to, from), type), node.at, () => {
    if (node.ordered || observer) builder.writeWord(ThreadWord.iteration, iteration);
    if (observer) {
      callRuntime(cx, () =>
        observer.event({
          kind: 'iteration',
          loop: currentLoop(thread),
          iteration: thread.iteration,
        }),
      );
    }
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

/** Runs what is left of the loop that the runtime has just described, and ends it. */
function runChunks(cx: Activation, node: Workshare, first: Value, step: Value): void {
  const { builder } = cx;
  const { thread } = builder.environment;
  const state = Object.fromEntries(
    FIELDS.map((name) => [name, builder.copy(readField(cx, name))]),
  ) as State;
  const outer = cx.gate;
  cx.gate = keepsGate(thread, node) ? new CompiledGate(cx, node, state) : undefined;
  builder.when(compare('lt', state.from, state.to), () =>
    builder.enclose((leave) => {
      const body = builder.collect(() => {
        cx.gate?.enterChunk();
        runChunk(cx, node, state, first, step);
        cx.gate?.leaveChunk();
        cx.poll(node.at);
        nextChunk(cx, node, state, leave);
        builder.emit(set(state.turn, state.from));
      });
      builder.emit({ kind: 'loop', body });
    }),
  );
  cx.gate = outer;
  const ranLast = all([
    compare('gt', state.to, constant('i64', 0)),
    compare('eq', state.to, state.count),
  ]);
  if (node.ranLast) cx.write(node.ranLast, [ranLast]);
  callRuntime(cx, () => currentLoop(thread).end());
}

export function lowerWorkshare(cx: Activation, node: Workshare): void {
  const { builder } = cx;
  const { thread } = builder.environment;
  const describe = describer(thread, node);
  const operands = [node.count, node.start, node.step, ...(node.chunk ? [node.chunk] : [])];
  const [count, first, step, chunk = int(0)] = lowerOperands(cx, operands).map((value) =>
    builder.snapshot(value),
  );
  const begin = (trips: number, size: number, start: number, stride: number): void => {
    const loop = new Loop(thread, node, trips, node.chunk && size, start, stride);
    loop.nextChunk();
    describe(loop.from);
  };
  callRuntime(
    cx,
    begin,
    [count, chunk, first, step].map((value) => convert(builder, value, 'f64')),
  );
  runChunks(cx, node, first, step);
}

/** Goes on with a loop that the tree walker has begun, at the f64 `iteration` of its chunk. */
export function resumeWorkshare(
  cx: Activation,
  node: Workshare,
  iteration: Value,
  first: Value,
  step: Value,
): void {
  callRuntime(cx, describer(cx.builder.environment.thread, node), [iteration]);
  runChunks(cx, node, first, step);
}
