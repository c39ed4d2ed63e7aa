/** The functions that the tier compiles: whole procedures, and loops that are entered half-way. */

import { NEXT, RETURN } from '../../interp/code.js';
import type { HotCode } from '../../interp/heat.js';
import type { Expression } from '../../program/expressions.js';
import type { Procedure } from '../../program/program.js';
import type { Label } from '../../program/statements.js';
import { ThreadWord } from '../../runtime/layout.js';
import { constant, int, INT_MAX, INT_MIN, intOf, load, local, offset, set } from '../ir/build.js';
import type { Local, Routine, Scalar, Step, Value } from '../ir/nodes.js';
import { ANY_DATA } from '../ir/places.js';
import { Activation, localsFor } from './activation.js';
import { lowerActivation, typeOfProcedure } from './calls.js';
import type { Live } from './liveness.js';
import { lowerTrips, lowerWhile } from './loops.js';
import { passOperands } from './services.js';
import { markStack, pushFrame } from './stack.js';
import { lowerList } from './statements.js';
import type { FunctionBuilder } from './builder.js';
import { resumeWorkshare } from './workshare.js';

type Resumption = Exclude<HotCode, { kind: 'procedure' }>;

/** A result goes between the engines as operands of eight bytes each. */
const resultWord = (part: number): number => ThreadWord.operands + 2 * part;

function leaveResult(builder: FunctionBuilder, parts: Value[]): void {
  parts.forEach((part, i) => builder.writeWord(resultWord(i), part));
}

function finish(builder: FunctionBuilder, parameters: Local[], work: () => Value[]): Routine {
  let values: Value[] = [];
  const steps = builder.collect(() => (values = work()));
  const body: Step[] = [...builder.prologue, ...steps, { kind: 'return', values }];
  return { parameters, results: values.map(({ type }) => type), body };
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
    builder.call(builder.environment.interpret, [int(index)]);
    return typeOfProcedure(procedure).results.map((type, i) =>
      builder.readWord(resultWord(i), type as Scalar),
    );
  });
}

/** A constant is better known than passed. */
function known(node: Expression, passed: Value): Value {
  return node.op === 'constant' ? constant(node.type, node.value) : passed;
}

/** Lowers the rest of a loop. Yields its parameters, and what is live before and after it. */
function resume(
  cx: Activation,
  loop: Resumption,
): { parameters: Local[]; before: Live; after: Live } {
  const { liveness } = cx.survey;
  if (loop.kind === 'label') {
    const { label, statements } = loop;
    lowerList(cx, statements, label);
    return {
      parameters: [],
      before: liveness.at(label),
      after: liveness.after(statements[statements.length - 1]),
    };
  }
  const live = { before: liveness.at(loop.node), after: liveness.after(loop.node) };
  if (loop.kind === 'while') {
    lowerWhile(cx, loop.node);
    return { parameters: [], ...live };
  }
  const { start } = loop.node;
  const [count, first, stride] = [0, 1, 2].map(() => local(start.type as Scalar));
  const step = known(loop.node.step, stride);
  if (loop.kind === 'workshare') {
    const iteration = local('f64');
    resumeWorkshare(cx, loop.node, iteration, known(start, first), step);
    return { parameters: [iteration, first, stride], ...live };
  }
  const [from, to] = (intOf(step) ?? 0) > 0 ? [INT_MIN, INT_MAX] : [INT_MAX, INT_MIN];
  lowerTrips(cx, loop.node, count, {
    first: known(start, int(from)),
    last: known(loop.node.end, int(to)),
    step,
  });
  return { parameters: [count, stride], ...live };
}

/** A loop, from the start of an iteration to its end. It yields how it ended. */
export function loopRoutine(builder: FunctionBuilder, index: number, loop: Resumption): Routine {
  const survey = builder.environment.survey(index);
  const frame = local('i32');
  const parameters = [frame];
  const exits = new Map<Label | undefined, symbol>();
  const cx = new Activation(builder, survey, frame, [], (target) => {
    if (!exits.has(target)) exits.set(target, Symbol());
    builder.emit({ kind: 'jump', label: exits.get(target) as symbol });
  });
  const signal = local('i32');
  return finish(builder, parameters, () => {
    let before = 0n;
    const counting = builder.collect(() => cx.recount());
    const end = Symbol();
    const leave = (live: Live, how: number): void => {
      cx.save(live);
      builder.emit(set(signal, int(how)), { kind: 'jump', label: end });
    };
    let body = builder.collect(() => {
      const resumed = resume(cx, loop);
      parameters.push(...resumed.parameters);
      before = resumed.before;
      leave(resumed.after, NEXT);
    });
    for (const [target, label] of exits) {
      const tail = builder.collect(() => {
        if (target === undefined) leaveResult(builder, cx.result);
        leave(
          target === undefined ? survey.liveness.lasting : survey.liveness.at(target),
          target ?? RETURN,
        );
      });
      body = [{ kind: 'block', label, body }, ...tail];
    }
    cx.restore(before);
    builder.emitAll([...counting, { kind: 'block', label: end, body }]);
    return [signal];
  });
}
