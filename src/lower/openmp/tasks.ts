/** Outlines a task as a procedure. A TASKLOOP generates one in a loop, for each piece of its iterations. */

import {
  add,
  binary,
  compare,
  constant,
  convert,
  int,
  multiply,
  read,
  service,
  subtract,
  truth,
  tripCount,
  whole,
} from '../build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import type { Task } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import { Descriptor } from '../core/descriptor.js';
import { resolveJumps } from '../core/flatten.js';
import { Frame } from '../core/frame.js';
import { reachOf } from '../core/instances.js';
import { follow } from '../expressions/designators.js';
import { lowerCode, lowerInteger } from '../expressions/expressions.js';
import { emitBody, lowerBody, type StatementContext } from '../statements/context.js';
import { insideLoops, loopBounds } from '../statements/loops.js';
import {
  evenPart,
  finalValues,
  iterationSpace,
  linearValues,
  serialLoop,
  slice,
  type Level,
} from './loop-nest.js';
import { TaskEnvironment } from './task-environment.js';

type Clauses = Pick<Task, 'condition' | 'final' | 'dependences'>;

export function lowerTask(outer: StatementContext, node: typed.Task): void {
  const flag = (value: typed.Expression | undefined, otherwise: number) =>
    value ? outer.frame.snapshot(truth(lowerCode(outer, value))) : int(otherwise);
  const clauses = {
    condition: flag(node.condition, 1),
    final: flag(node.final, 0),
    dependences: node.dependences.flatMap(({ type, item }) =>
      storageOfItem(outer, item).map((storage) => ({ type, storage })),
    ),
  };
  if (node.construct === 'taskloop') return lowerTaskloop(outer, node, clauses);
  generate(outer, node, clauses, (cx, environment) => {
    emitBody(cx, node.body);
    environment.close(node.end);
  });
}

/** An allocatable is its data, which a section may name too, and its descriptor, which a task may allocate. */
function storageOfItem(cx: StatementContext, item: typed.Designator): Span[] {
  const stored = follow(cx, item);
  if (!(stored instanceof Descriptor)) return [reachOf(stored)];
  const data = reachOf(stored.view());
  return stored.described.indirection === 'allocatable'
    ? [data, { start: { ...stored.start }, length: int(4) }]
    : [data];
}

function generate(
  outer: StatementContext,
  node: typed.Task,
  clauses: Clauses,
  emit: (cx: StatementContext, environment: TaskEnvironment) => void,
): void {
  const { lowering } = outer;
  const frame = new Frame(lowering, lowering.reserveProcedure(), node.at, outer.frame);
  const environment = new TaskEnvironment(outer, frame, node);
  environment.apply(node.sharing);
  const body = frame.collect(() => emit({ ...outer, frame, environment }, environment));
  frame.finish({ name: outer.unit.name, kind: 'task' }, resolveJumps(frame, body));
  environment.emitData();
  outer.frame.emit({
    kind: 'task',
    construct: node.construct,
    procedure: frame.index,
    ...clauses,
    dataSize: environment.dataSize,
    args: frame.captured,
    at: lowering.site(node.at),
    endAt: lowering.site(node.end),
  });
}

const ONE = constant('i64', 1);

function lowerTaskloop(outer: StatementContext, node: typed.Task, clauses: Clauses): void {
  const { frame, lowering } = outer;
  const at = lowering.site(node.at);
  const ranges = node.loops.map((control) => {
    const [start, end, step] = loopBounds(outer, control).map((bound) => frame.snapshot(bound));
    return {
      start,
      step,
      trips: frame.snapshot(tripCount(start, end, step, lowering.site(control.at))),
    };
  });
  const count = frame.snapshot(ranges.map(({ trips }) => trips).reduce(multiply));
  const positive = (value: typed.Expression) =>
    frame.snapshot(binary('max', convert('i64', lowerInteger(outer, value)), ONE));
  const grain = node.grainsize && positive(node.grainsize);
  // As under libgomp, there is a task for each thread unless a clause says otherwise.
  const asked = grain
    ? binary('divide', node.isStrict ? add(count, subtract(grain, ONE)) : count, grain, at)
    : node.tasks
      ? positive(node.tasks)
      : convert('i64', service('teamSize', at));
  const tasks = frame.snapshot(binary('min', binary('max', asked, ONE), count));

  const piece = frame.temporary('i64');
  const body = frame.collect(() => {
    const { from, length } =
      grain && node.isStrict
        ? strictPart(count, grain, read(piece))
        : evenPart(outer, count, tasks, read(piece), at);
    generate(outer, node, clauses, (cx, environment) => {
      const pass = (value: Expression) => environment.pass(value);
      const levels = ranges.map(({ start, step, trips }, i): Level => {
        const { variable, at } = node.loops[i].variable;
        const instance = environment.loopVariable(variable, at);
        return { instance, start: pass(start), step: pass(step), trips: pass(trips) };
      });
      const iteration = lowerBody(insideLoops(cx, node.loops), node.body);
      const space = iterationSpace(cx, levels, at);
      const [first, size] = [pass(from), pass(length)];
      const statements = linearValues(cx, cx, space, node).concat(iteration);
      cx.frame.emit(
        serialLoop(slice(space, first, size), statements, at, { construct: 'taskloop', at }),
      );
      if (!environment.hasLastValues) return environment.close(node.end);
      cx.frame.emitAll(finalValues(levels, at));
      environment.close(node.end, cx.frame.store(compare('eq', add(first, size), space.count)));
    });
  });
  const [start, end] = [constant('i64', 0), subtract(tasks, ONE)];
  frame.emit({ kind: 'do', variable: whole(piece), start, end, step: ONE, body, at });
}

function strictPart(count: Expression, grain: Expression, piece: Expression) {
  const from = multiply(piece, grain);
  return { from, length: binary('min', grain, subtract(count, from)) };
}
