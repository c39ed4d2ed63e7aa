/**
 * Makes quick code tell when it stays hot. Each call and each iteration burns the thread's fuel, one
 * unit for each of its nodes, and whichever code burns the last of a tank is charged with all of it.
 */

import { ThreadWord } from '../runtime/layout.js';
import { symbolOf } from './imports/symbols.js';
import { apply, int, offset } from './ir/build.js';
import type { Routine, Step } from './ir/nodes.js';
import { mapSteps, sizeOf, sizeOfValue } from './ir/walk.js';
import type { FunctionBuilder } from './lower/builder.js';

export const TANK = 500_000;

/** The size of what runs once in a pass through the steps, which is all but their loops. */
function weightOf(steps: Step[]): number {
  let weight = 0;
  for (const step of steps) {
    if (step.kind === 'if')
      weight += sizeOfValue(step.condition) + weightOf([...step.then, ...step.else]);
    else if (step.kind === 'block') weight += weightOf(step.body);
    else if (step.kind !== 'loop') weight += sizeOf([step]);
  }
  return weight;
}

export function metered(builder: FunctionBuilder, routine: Routine): Routine {
  const burn = (steps: Step[]): Step[] =>
    builder.collect(() => {
      const left = builder.copy(offset(builder.readWord(ThreadWord.fuel), -weightOf(steps)));
      builder.writeWord(ThreadWord.fuel, left);
      const refuel = (): void => {
        builder.writeWord(ThreadWord.fuel, int(TANK));
        builder.call(symbolOf(['charge']), [], [], false);
      };
      builder.when(apply('i32.lt_s', left, int(0)), refuel, undefined, false);
    });
  const type = { parameters: routine.parameters.map(({ type }) => type), results: routine.results };
  const body = mapSteps(routine.body, (step) => {
    if (step.kind === 'loop') return { ...step, body: [...burn(step.body), ...step.body] };
    if (step.kind !== 'call' || step.callee.via !== 'self') return step;
    // Through the table, a recursion that is under way finds the code that replaces this.
    return {
      ...step,
      callee: { via: 'table', type },
      args: [...step.args, int(builder.self ?? 0)],
    };
  });
  return { ...routine, body: body.toSpliced(builder.prologue.length, 0, ...burn(routine.body)) };
}
