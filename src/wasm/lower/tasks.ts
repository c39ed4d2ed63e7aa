/**
 * A task that is not deferred is a plain call, if little in it can tell that it is a task. Compiled
 * code only counts such tasks, and the runtime hears of them if one has to defer a child.
 */

import { effectsOf } from '../../analysis/effects.js';
import type { ServiceCall } from '../../program/expressions.js';
import type { Statement, Task } from '../../program/statements.js';
import { ThreadWord } from '../../runtime/layout.js';
import { DEEPEST_NEST, MOST_READY, Tree } from '../../threads/deferral.js';
import { Team } from '../../threads/team.js';
import { all, apply, int, load, multiply, not, offset } from '../ir/build.js';
import type { Value } from '../ir/nodes.js';
import { CONTROL_WORDS } from '../ir/places.js';
import type { Activation } from './activation.js';
import { lowerCall } from './calls.js';
import { lowerValue } from './expressions.js';
import { callRuntime } from './services.js';
import { wordOf } from './signals.js';

/** These depend on the current task, or are mistakes inside one. */
const TASK_AWARE: Statement['kind'][] = ['parallel', 'workshare', 'barrier', 'master', 'ordered'];

/** `generate` emits the handing over of the task to the runtime. */
export function lowerTask(cx: Activation, node: Task, generate: () => void): void {
  const { builder, program } = cx;
  const { observed, cancellation } = builder.environment;
  const { procedure: callee, args, dependences, at } = node;
  const { kinds, states } = effectsOf(program, program.procedures[callee].body);
  const isAware =
    states.has('team') || states.has('lock') || TASK_AWARE.some((kind) => kinds.has(kind));
  if (isAware || dependences.length > 0 || observed || cancellation) return generate();

  const depth = () => builder.readWord(ThreadWord.taskDepth);
  const isCall = all([
    apply('i32.or', isQueueFull(cx, kinds.has('task')), not(lowerValue(cx, node.condition))),
    not(lowerValue(cx, node.final)),
    apply('i32.lt_u', depth(), int(DEEPEST_NEST)),
  ]);
  const count = (word: number, change: number) =>
    builder.writeWord(word, offset(builder.readWord(word), change));
  const call = (): void => {
    count(ThreadWord.taskDepth, 1);
    count(ThreadWord.unknownTasks, 1);
    lowerCall(cx, { op: 'call', type: 'i32', callee, args, at });
    count(ThreadWord.taskDepth, -1);
    builder.when(
      builder.readWord(ThreadWord.unknownTasks),
      () => count(ThreadWord.unknownTasks, -1),
      () => callRuntime(cx, ['endCalledTask']),
      true,
    );
  };
  builder.when(isCall, call, generate);
}

/** The team of serial code has a size of 0 here, so its queue is always full. */
function isQueueFull({ builder }: Activation, generatesTasks: boolean): Value {
  const team = builder.copy(multiply(builder.readWord(ThreadWord.team), int(4)));
  const ready = builder.instruction('i32.atomic.load', [wordOf(team, Team.readyTasks)], 'i32');
  const size = load('i32', wordOf(team, Team.size), CONTROL_WORDS);
  const reaches = (value: Value, limit: Value) => not(apply('i32.lt_u', value, limit));
  if (!generatesTasks) return reaches(ready, multiply(size, int(MOST_READY)));
  const isFar = reaches(builder.readWord(ThreadWord.taskDepth), int(Tree.nearRoot));
  return apply(
    'i32.or',
    reaches(ready, multiply(size, int(Tree.mostReadyNearRoot))),
    all([isFar, reaches(ready, int(Tree.mostReadyInAll))]),
  );
}

/** A task that the runtime has not heard of has no children to wait for. */
export function lowerQuickTaskwait(
  { builder }: Activation,
  _node: ServiceCall,
  _values: Value[],
  done: () => void,
): void {
  builder.when(builder.readWord(ThreadWord.unknownTasks), done);
}
