/** The functions that the tier compiles: whole procedures, and loops that are entered half-way. */

import { NEXT, PAUSED, RETURN } from '../../interp/code.js';
import type { HotLoop } from '../../interp/heat.js';
import type { Expression } from '../../program/expressions.js';
import type { Procedure } from '../../program/program.js';
import type { Label } from '../../program/statements.js';
import { ThreadWord } from '../../runtime/layout.js';
import { symbolOf } from '../imports/symbols.js';
import {
  constant,
  int,
  INT_MAX,
  INT_MIN,
  intOf,
  load,
  local,
  not,
  offset,
  set,
} from '../ir/build.js';
import type { Local, Routine, Scalar, Step, Type, Value } from '../ir/nodes.js';
import { ANY_DATA, BYTES } from '../ir/places.js';
import { Activation, localsFor } from './activation.js';
import { lowerActivation, typeOfProcedure } from './calls.js';
import type { Live } from './liveness.js';
import { lowerTrips, lowerWhile } from './loops.js';
import { passOperands } from './services.js';
import { markStack, pushFrame } from './stack.js';
import { lowerList } from './statements.js';
import type { FunctionBuilder } from './builder.js';
import type { Survey } from './survey.js';
import { lowerChunks } from './workshare.js';

/** The word of the Walker's `resultAddress` at which a part of a result begins. */
function resultWord(part: number, type: Type): number {
  return ThreadWord.operands + (part * BYTES[type]) / 4;
}

function leaveResult(builder: FunctionBuilder, parts: Value[]): void {
  parts.forEach((part, i) => builder.writeWord(resultWord(i, part.type), part));
}

function finish(builder: FunctionBuilder, parameters: Local[], work: () => Value[]): Routine {
  let values: Value[] = [];
  const steps = builder.collect(() => (values = work()));
  const body: Step[] = [...builder.prologue, ...steps, { kind: 'return', values }];
  const results = values.map(({ type }) => type);
  return { parameters, results, body, likelyStrides: builder.strides };
}

/** A procedure, which takes its arguments and finds a frame for itself. */
export function procedureRoutine(builder: FunctionBuilder, index: number): Routine {
  const survey = builder.environment.survey(index);
  const parameters = survey.procedure.parameters.map(() => local('i32'));
  return finish(builder, parameters, () => {
    let result: Value[] = [];
    const body = builder.collect(() => (result = lowerActivation(builder, index, [], parameters)));
    const { frame, size, used } = builder.stack;
    const release = used ? markStack(builder) : undefined;
    if (used) pushFrame(builder, frame, size, survey.needsMemory);
    builder.emitAll(body);
    release?.();
    return result;
  });
}

/** Lets the tree walker call a compiled procedure, with a frame that holds the arguments. */
export function adapterRoutine(
  builder: FunctionBuilder,
  index: number,
  procedure: Procedure,
): Routine {
  const frame = local('i32');
  return finish(builder, [frame], () => {
    const args = procedure.parameters.map(({ storage }) =>
      load('i32', offset(frame, storage.class === 'frame' ? storage.offset : 0), ANY_DATA),
    );
    const results = procedure.result ? localsFor(procedure.result) : [];
    const callee = { via: 'table', type: typeOfProcedure(procedure) } as const;
    builder.emit({ kind: 'call', callee, args: [...args, int(index)], results, clobbers: true });
    leaveResult(builder, results);
    return [int(RETURN)];
  });
}

/** Stands in the table for a procedure that is not compiled, and calls the tree walker. */
export function stubRoutine(
  builder: FunctionBuilder,
  index: number,
  procedure: Procedure,
): Routine {
  const parameters = procedure.parameters.map(() => local('i32'));
  return finish(builder, parameters, () => {
    passOperands(builder, parameters);
    builder.call(symbolOf(['interpret']), [int(index)]);
    return typeOfProcedure(procedure).results.map((type, i) =>
      builder.readWord(resultWord(i, type), type as Scalar),
    );
  });
}

/** A constant is better known than passed. */
function known(node: Expression, passed: Value): Value {
  return node.op === 'constant' ? constant(node.type, node.value) : passed;
}

/** Emits the end of a slice of a loop that has no trip count. `left` counts the iterations down. */
function pauseWhenDue(cx: Activation, left: Local): void {
  const { builder } = cx;
  const then = builder.collect(() => cx.exit(PAUSED));
  builder.emit(
    { kind: 'if', condition: not(left), then, else: [], expect: false, optional: true },
    set(left, offset(left, -1)),
  );
}

/** Lowers a slice of a loop, and yields its parameters: those of a LoopFunction, after the frame. */
function lowerSlice(cx: Activation, loop: HotLoop): Local[] {
  const iterations = local('i32');
  const prelude = (): void => pauseWhenDue(cx, iterations);
  switch (loop.kind) {
    case 'label':
      lowerList(cx, loop.statements, { label: loop.label, prelude });
      return [iterations];
    case 'while':
      lowerWhile(cx, loop.node, prelude);
      return [iterations];
    case 'workshare': {
      const { node } = loop;
      const [first, stride] = [0, 1].map(() => local(node.start.type as Scalar));
      lowerChunks(cx, node, known(node.start, first), known(node.step, stride), iterations);
      return [iterations, first, stride];
    }
    case 'do': {
      const { node } = loop;
      const [trips, stride] = [0, 1].map(() => local(node.start.type as Scalar));
      const step = known(node.step, stride);
      const [from, to] = (intOf(step) ?? 0) > 0 ? [INT_MIN, INT_MAX] : [INT_MAX, INT_MIN];
      const [first, last] = [known(node.start, int(from)), known(node.end, int(to))];
      lowerTrips(cx, node, trips, { first, last, step });
      return [trips, stride];
    }
  }
}

/** What is live between two iterations, and where control runs off the end of a slice. */
function liveAround({ liveness }: Survey, loop: HotLoop): { between: Live; after: Live } {
  if (loop.kind === 'label') {
    const { label, statements } = loop;
    return {
      between: liveness.at(label),
      after: liveness.after(statements[statements.length - 1]),
    };
  }
  // A slice of a DO loop ends as the whole loop does.
  const between = liveness.at(loop.node);
  return { between, after: loop.kind === 'do' ? between : liveness.after(loop.node) };
}

/** A loop, from the start of an iteration to the end of a slice. It yields how it ended. */
export function loopRoutine(builder: FunctionBuilder, index: number, loop: HotLoop): Routine {
  const survey = builder.environment.survey(index);
  const frame = local('i32');
  const parameters = [frame];
  const exits = new Map<Label | undefined, symbol>();
  const cx = new Activation(builder, survey, frame, [], (target) => {
    if (!exits.has(target)) exits.set(target, Symbol());
    builder.emit({ kind: 'jump', label: exits.get(target) as symbol });
  });
  const signal = local('i32');
  const { between, after } = liveAround(survey, loop);
  return finish(builder, parameters, () => {
    const counting = builder.collect(() => cx.recount());
    const end = Symbol();
    const leave = (live: Live, how: number): void => {
      cx.save(live);
      builder.emit(set(signal, int(how)), { kind: 'jump', label: end });
    };
    let body = builder.collect(() => {
      parameters.push(...lowerSlice(cx, loop));
      leave(after, NEXT);
    });
    for (const [target, label] of exits) {
      const tail = builder.collect(() => {
        if (target !== undefined) {
          return leave(target === PAUSED ? between : survey.liveness.at(target), target);
        }
        leaveResult(builder, cx.result);
        leave(survey.liveness.lasting, RETURN);
      });
      body = [{ kind: 'block', label, body }, ...tail];
    }
    cx.restore(between);
    builder.emitAll([...counting, { kind: 'block', label: end, body }]);
    return [signal];
  });
}
