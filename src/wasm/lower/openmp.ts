/**
 * The OpenMP statements. The runtime in `threads/` does most of the work; the quick cases stay in
 * WebAssembly, unless an observer has to hear of them.
 */

import type { OpenMpStatement } from '../../program/statements.js';
import { Run, ThreadWord } from '../../runtime/layout.js';
import { POLLS_PER_NAP } from '../../threads/fence.js';
import { criticalMutex } from '../../threads/mutex.js';
import type { Entry } from '../imports/table.js';
import { apply, int, not, offset } from '../ir/build.js';
import { mayClobber } from '../ir/walk.js';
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
  const { at } = node;
  switch (node.kind) {
    case 'parallel':
    case 'reduce':
      return inRuntime(cx, node);
    case 'task':
      return lowerTask(cx, node, () => inRuntime(cx, node));
    case 'workshare':
      return lowerWorkshare(cx, node);
    case 'atomic':
      return lowerAtomic(cx, node);
    case 'barrier':
      return void callRuntime(cx, ['barrier', node]);
    case 'critical':
      return lowerCritical(cx, node);
    case 'master':
      return builder.when(callRuntime(cx, ['enterMaster', at], [], 'i32'), () => {
        lowerList(cx, node.body);
        callRuntime(cx, ['leaveMaster', at]);
      });
    case 'ordered':
      if (cx.gate) return cx.gate.block(at, () => lowerList(cx, node.body));
      callRuntime(cx, ['enterOrdered', at]);
      lowerList(cx, node.body);
      return void callRuntime(cx, ['leaveOrdered', at]);
    case 'flush':
      return lowerFlush(cx, node);
  }
}

/** Evaluates the statement's operands, and leaves the rest to the runtime. */
function inRuntime(cx: Activation, node: Node<'parallel' | 'task' | 'reduce' | 'flush'>): void {
  withArguments(cx, expressionsOf(node), (values) => {
    passOperands(cx.builder, values);
    callRuntime(cx, [node.kind, node] as Entry);
  });
}

function lowerFlush(cx: Activation, node: Node<'flush'>): void {
  const { builder } = cx;
  if (builder.environment.observed) return inRuntime(cx, node);
  // The addition to the run's one word is the fence; `flush` says why.
  builder.instruction('i32.atomic.add', [int(4 * Run.fence), int(1)], 'i32');
  const polls = builder.copy(offset(builder.readWord(ThreadWord.polls), 1));
  builder.writeWord(ThreadWord.polls, polls);
  const due = not(apply('i32.rem_s', polls, int(POLLS_PER_NAP)));
  builder.when(due, () => callRuntime(cx, ['yieldCore', node.at]), undefined, false);
}

function lowerCritical(cx: Activation, { name, body, at }: Node<'critical'>): void {
  const { builder } = cx;
  const inside = builder.collect(() => lowerList(cx, body));
  // The runtime must know of the open construct only if the body can reach the runtime.
  if (builder.environment.observed || mayClobber(inside)) {
    callRuntime(cx, ['enterCritical', name, at]);
    builder.emitAll(inside);
    callRuntime(cx, ['leaveCritical', name, at]);
    return;
  }
  const mutex = criticalMutex(name);
  builder.recordSite(at);
  lowerTryLock(cx, int(4 * mutex), at, { refused: () => callRuntime(cx, ['awaitCritical', name]) });
  builder.emitAll(inside);
  lowerUnlock(cx, int(4 * mutex));
}
