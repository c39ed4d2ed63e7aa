/**
 * The OpenMP statements. The runtime in `threads/` does most of the work; the quick cases stay in
 * WebAssembly, unless an observer has to hear of them.
 */

import type { OpenMpStatement, Parallel, Reduce } from '../../program/statements.js';
import { Run, ThreadWord } from '../../runtime/layout.js';
import { barrier } from '../../threads/barrier.js';
import { enterCritical, enterMaster, leaveCritical, leaveMaster } from '../../threads/critical.js';
import { flush, yieldCore, POLLS_PER_NAP } from '../../threads/fence.js';
import { criticalMutex, lock } from '../../threads/mutex.js';
import { enterOrdered, leaveOrdered } from '../../threads/ordered-gate.js';
import { reduce } from '../../threads/reduction.js';
import { Awaited } from '../../threads/wait.js';
import { apply, int, not, offset } from '../ir/build.js';
import { stepsOfKind } from '../ir/walk.js';
import type { Activation } from './activation.js';
import { lowerAtomic } from './atomic.js';
import { callRuntime, passOperands, withArguments } from './services.js';
import { lowerTryLock, lowerUnlock } from './signals.js';
import { lowerList } from './statements.js';
import { expressionsOf } from '../../program/tree.js';
import { lowerTask } from './tasks.js';
import { lowerWorkshare } from './workshare.js';

type Node<Kind> = Extract<OpenMpStatement, { kind: Kind }>;

export function lowerConstruct(
  cx: Activation,
  node: Exclude<OpenMpStatement, { kind: 'undefine' }>,
): void {
  const { builder } = cx;
  const { thread } = builder.environment;
  const { at } = node;
  switch (node.kind) {
    case 'parallel':
      return lowerParallel(cx, node);
    case 'task':
      return lowerTask(cx, node, () =>
        withOperands(cx, node, (operands) => thread.tasks?.generate(node, operands)),
      );
    case 'workshare':
      return lowerWorkshare(cx, node);
    case 'reduce':
      return lowerReduce(cx, node);
    case 'atomic':
      return lowerAtomic(cx, node);
    case 'barrier':
      return void callRuntime(cx, () => barrier(thread, node));
    case 'critical':
      return lowerCritical(cx, node);
    case 'master':
      return builder.when(
        callRuntime(cx, () => enterMaster(thread, at), [], 'i32'),
        () => {
          lowerList(cx, node.body);
          callRuntime(cx, () => leaveMaster(thread, at));
        },
      );
    case 'ordered':
      if (cx.gate) return cx.gate.block(at, () => lowerList(cx, node.body));
      callRuntime(cx, () => enterOrdered(thread, at));
      lowerList(cx, node.body);
      return void callRuntime(cx, () => leaveOrdered(thread, at));
    case 'flush':
      return lowerFlush(cx, node);
  }
}

/** Evaluates the statement's operands, and calls `action` with a view of them. */
function withOperands(
  cx: Activation,
  node: OpenMpStatement,
  action: (operands: Int32Array) => void,
): void {
  const { words, block } = cx.builder.environment.thread;
  withArguments(cx, expressionsOf(node), (values) => {
    const first = block + ThreadWord.operands;
    const operands = words.subarray(first, first + values.length);
    passOperands(cx.builder, values);
    callRuntime(cx, () => action(operands));
  });
}

function lowerParallel(cx: Activation, node: Parallel): void {
  const { forker } = cx.builder.environment;
  const { condition, threads } = node;
  const clauses = Number(condition !== undefined) + Number(threads !== undefined);
  let args: Int32Array | undefined;
  withOperands(cx, node, (operands) => {
    args ??= operands.subarray(clauses);
    forker.parallel(node, args, !condition || operands[0] !== 0, threads && operands[clauses - 1]);
  });
}

function lowerReduce(cx: Activation, node: Reduce): void {
  const { thread } = cx.builder.environment;
  withOperands(cx, node, (operands) => {
    const items = node.items.map((_, i) => ({
      original: operands[3 * i],
      length: operands[3 * i + 1],
      partial: operands[3 * i + 2],
    }));
    reduce(thread, node, items);
  });
}

function lowerFlush(cx: Activation, node: Node<'flush'>): void {
  const { builder } = cx;
  const { thread } = builder.environment;
  const { set, at } = node;
  if (thread.observer) {
    return withOperands(cx, node, (operands) => {
      if (set === 'thread-visible') return flush(thread, set, node);
      const extents = set.map(({ start }, i) => ({
        address: operands[2 * i],
        length: operands[2 * i + 1],
        reference: start,
      }));
      flush(thread, extents, node);
    });
  }
  // The addition to the run's one word is the fence; `flush` says why.
  builder.instruction('i32.atomic.add', [int(4 * Run.fence), int(1)], 'i32');
  const polls = builder.copy(offset(builder.readWord(ThreadWord.polls), 1));
  builder.writeWord(ThreadWord.polls, polls);
  const due = not(apply('i32.rem_s', polls, int(POLLS_PER_NAP)));
  builder.when(due, () => callRuntime(cx, () => yieldCore(thread, at)), undefined, false);
}

function lowerCritical(cx: Activation, { name, body, at }: Node<'critical'>): void {
  const { builder } = cx;
  const { thread } = builder.environment;
  const inside = builder.collect(() => lowerList(cx, body));
  // The runtime must know of the open construct only if the body can reach the runtime.
  if (thread.observer || stepsOfKind(inside, 'call').some(({ clobbers }) => clobbers)) {
    callRuntime(cx, () => enterCritical(thread, name, at));
    builder.emitAll(inside);
    callRuntime(cx, () => leaveCritical(thread, name, at));
    return;
  }
  const mutex = criticalMutex(name);
  builder.recordSite(at);
  const wait = () => lock(thread, mutex, Awaited.critical, name);
  lowerTryLock(cx, int(4 * mutex), at, { refused: () => callRuntime(cx, wait) });
  builder.emitAll(inside);
  lowerUnlock(cx, int(4 * mutex));
}
