/** A task that the queue has no room for is a plain call, if nothing in it can tell that it is a task. */

import { effectsOf } from '../../analysis/effects.js';
import type { Statement, Task } from '../../program/statements.js';
import { ThreadWord } from '../../runtime/layout.js';
import { MOST_READY } from '../../threads/tasks.js';
import { Team } from '../../threads/team.js';
import { apply, int, load, multiply } from '../ir/build.js';
import { CONTROL_WORDS } from '../ir/places.js';
import type { Activation } from './activation.js';
import { lowerCall } from './calls.js';
import { wordOf } from './signals.js';

/** These depend on the current task, or are mistakes inside one. */
const TASK_AWARE: Statement['kind'][] = [
  'task',
  'parallel',
  'workshare',
  'barrier',
  'master',
  'ordered',
];

function isPlainCall({ builder, program }: Activation, { procedure, dependences }: Task): boolean {
  const { observer, settings } = builder.environment.thread;
  if (observer || settings.controls.cancellation || dependences.length > 0) return false;
  const { kinds, states } = effectsOf(program, program.procedures[procedure].body);
  const asksOfItself = states.has('team') || states.has('tasks') || states.has('lock');
  return !asksOfItself && !TASK_AWARE.some((kind) => kinds.has(kind));
}

/** `generate` emits the handing over of the task to the runtime. */
export function lowerTask(cx: Activation, node: Task, generate: () => void): void {
  if (!isPlainCall(cx, node)) return generate();
  const { builder } = cx;
  const { procedure: callee, args, at } = node;
  // The team of serial code has a size of 0 here, so it never has room.
  const team = builder.copy(multiply(builder.readWord(ThreadWord.team), int(4)));
  const ready = builder.instruction('i32.atomic.load', [wordOf(team, Team.readyTasks)], 'i32');
  const room = multiply(load('i32', wordOf(team, Team.size), CONTROL_WORDS), int(MOST_READY));
  builder.when(apply('i32.lt_u', ready, room), generate, () =>
    lowerCall(cx, { op: 'call', type: 'i32', callee, args, at }),
  );
}
