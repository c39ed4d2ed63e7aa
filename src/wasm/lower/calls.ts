/** Calls of the program's own procedures: inlined, or through the thread's table. */

import { loopsOf } from '../../analysis/loops.js';
import type { Call, Expression, Reference } from '../../program/expressions.js';
import type { Procedure, Site } from '../../program/program.js';
import { fitsCall, indirectCallFault } from '../../runtime/faults.js';
import { MAX_CALL_DEPTH, tooDeep } from '../../runtime/frames.js';
import { apply, int, not, offset, set } from '../ir/build.js';
import type { Callee, FunctionType, Place, Value } from '../ir/nodes.js';
import { anywhereIn } from '../ir/places.js';
import { Activation, type Cell, localsFor } from './activation.js';
import { lowerParts, lowerValue } from './expressions.js';
import { findLent, spilling } from './services.js';
import { lowerList } from './statements.js';
import { baseOf } from './survey.js';
import type { FunctionBuilder } from './builder.js';

/** Sizes, in nodes, of what is inlined: always, once it has been seen to run, and in all. */
const TINY = 40;
const SMALL = 400;
const MOST_INLINED = 2500;
const MOST_INLINED_IN_ITSELF = 250;
const MOST_INLINED_LOOPS = 2;
const LARGEST_INLINED_FRAME = 64 * 1024;

/** A procedure argument that can be no more than this many procedures is called directly. */
const FEW_CANDIDATES = 3;

export function typeOfProcedure({ parameters, result }: Procedure): FunctionType {
  return {
    parameters: parameters.map(() => 'i32'),
    results: result ? localsFor(result).map(({ type }) => type) : [],
  };
}

function frameFor(builder: FunctionBuilder, index: number): Value {
  const { program } = builder.environment;
  const { recursive, frameSize } = program.procedures[index];
  if (!recursive) return builder.global(['frame', index]);
  builder.stack.size += frameSize;
  return offset(builder.stack.frame, builder.stack.size - frameSize);
}

/** Lowers a whole procedure, from its arguments to its result. */
export function lowerActivation(
  builder: FunctionBuilder,
  index: number,
  chain: readonly Site[],
  args: Value[],
  prepare?: (callee: Activation) => void,
): Value[] {
  const survey = builder.environment.survey(index);
  const frame = frameFor(builder, index);
  const label = Symbol();
  const cx = new Activation(builder, survey, frame, chain, () =>
    builder.emit({ kind: 'jump', label }),
  );
  prepare?.(cx);
  survey.procedure.parameters.forEach((parameter, i) => {
    if (survey.usage.used.has(parameter)) cx.write(parameter, [args[i]]);
  });
  const body = builder.collect(() => lowerList(cx, survey.procedure.body));
  if (survey.procedure.recursive) cx.clear();
  cx.restore(survey.liveness.lasting);
  builder.emit({ kind: 'block', label, body });
  cx.save(survey.liveness.lasting);
  return cx.result;
}

/** An argument, and the cells whose addresses went into it. */
interface Argument {
  value: Value;
  lent: Set<Cell>;
  /** What it is the address of, if it is just that. */
  of: Reference | undefined;
  /** Where it points, if it is an address that the caller was given. */
  pointee: Place | undefined;
}

function addressed(node: Expression): Reference | undefined {
  if (node.op === 'sequence') return addressed(node.value);
  return node.op === 'address' ? node.of : undefined;
}

function lentBy(args: Argument[]): Set<Cell> {
  return new Set(args.flatMap(({ lent }) => [...lent]));
}

function worthInlining({ builder, chain }: Activation, index: number): boolean {
  const { environment, inlined, self } = builder;
  const procedure = environment.program.procedures[index];
  const { recursive, frameSize, body } = procedure;
  if (frameSize > LARGEST_INLINED_FRAME || body.length > SMALL) return false;
  if (recursive && (index !== self || chain.length > 0)) return false;
  const { usage, needsMemory } = environment.survey(index);
  const { size } = usage;
  // One level saves the calls at the leaves, which are most of them.
  if (recursive) return !needsMemory && inlined + size <= MOST_INLINED_IN_ITSELF;
  // Beside loops a call costs little, and they would be compiled once for each caller.
  const loops = size > TINY && size <= SMALL ? loopsOf(procedure).length : 0;
  if (loops > (environment.optimises ? MOST_INLINED_LOOPS : 0)) return false;
  return inlined + size <= MOST_INLINED && size <= (environment.hasRun(index) ? SMALL : TINY);
}

/**
 * A scalar dummy argument becomes the caller's own cell, so two dummies that are given one variable
 * are still one. A cell that is also passed in some other way stays in memory for all of them.
 */
function inline(cx: Activation, index: number, args: Argument[], at: Site): Value[] {
  const { builder } = cx;
  const survey = builder.environment.survey(index);
  const { parameters } = survey.procedure;
  builder.inlined += survey.usage.size;
  const cells = args.map(({ of }, i) => {
    const cell = of && cx.cellOf(of.variable);
    return cell?.variable.type === survey.scalarPointers.get(parameters[i]) ? cell : undefined;
  });
  const inMemory = lentBy(args.filter((_, i) => !cells[i] && survey.usage.used.has(parameters[i])));
  const bind = (callee: Activation): void =>
    args.forEach(({ of, pointee }, i) => {
      const cell = cells[i];
      if (cell && !inMemory.has(cell)) callee.boundCells.set(parameters[i], cell);
      if (survey.usage.assigned.has(parameters[i]) || !cx.program.boundsChecks) return;
      const place = of ? (cx.cellOf(of.variable)?.home ?? cx.locate(of.variable)).place : pointee;
      if (!place) return;
      // A dummy array may run on to the end of the block.
      callee.boundPlaces.set(parameters[i], { ...place, end: Infinity });
    });
  const values = args.map(({ value }) => builder.snapshot(value));
  const chain = [...cx.chain, at];
  const result = spilling(inMemory, () => lowerActivation(builder, index, chain, values, bind));
  for (const block of survey.procedure.recursive ? [] : survey.scratchBlocks) {
    builder.emit({ kind: 'discard', place: anywhereIn(block, true) });
  }
  return result;
}

function callOut(
  cx: Activation,
  procedure: Procedure,
  index: Value,
  args: Argument[],
  at: Site,
): Value[] {
  const { builder } = cx;
  const self = index.op === 'constant' && index.value === builder.self;
  const callee: Callee = self
    ? { via: 'self' }
    : { via: 'table', type: typeOfProcedure(procedure) };
  const values = [...args.map(({ value }) => value), ...(self ? [] : [index])];
  const results = procedure.result ? localsFor(procedure.result) : [];
  const call = (): void =>
    builder.change({ kind: 'call', callee, args: values, results, clobbers: true });
  spilling(lentBy(args), () => cx.recordingCalls(call, at));
  return results;
}

function callDirectly(cx: Activation, index: number, args: Argument[], at: Site): Value[] {
  const { builder } = cx;
  const procedure = cx.program.procedures[index];
  if (worthInlining(cx, index)) return inline(cx, index, args, at);
  if (procedure.recursive) cx.poll(at);
  if (index !== builder.self) builder.callees.add(index);
  return callOut(cx, procedure, int(index), args, at);
}

function isAmong(value: Value, numbers: number[]): Value {
  return numbers.reduce<Value>(
    (any, i) => apply('i32.or', any, apply('i32.eq', value, int(i))),
    int(0),
  );
}

/** Evaluates the procedure argument, and yields it with the adapters that it can now be. */
function chooseAdapter(cx: Activation, node: Call, callee: Expression): [Value, number[]] {
  const { builder, program } = cx;
  const index = builder.copy(lowerValue(cx, callee));
  const fitting = [...program.procedures.keys()].filter((i) =>
    fitsCall(node, program.procedures[i]),
  );
  const fits = isAmong(index, fitting);
  const failure = cx.failure([index], ([found]) =>
    indirectCallFault(node, program.procedures[found]),
  );
  builder.when(not(fits), () => builder.emit({ kind: 'fail', failure }), undefined, false);
  return [index, fitting];
}

function callAdapter(
  cx: Activation,
  node: Call,
  [index, fitting]: [Value, number[]],
  args: Argument[],
): Value[] {
  const { builder, program } = cx;
  const result = localsFor(node.type);
  const keep = (values: Value[]): void =>
    result.forEach((part, i) => builder.emit(set(part, values[i] ?? int(0))));
  if (fitting.length <= FEW_CANDIDATES) {
    builder.enclose((leave) => {
      for (const adapter of fitting) {
        builder.when(apply('i32.eq', index, int(adapter)), () => {
          keep(callDirectly(cx, adapter, args, node.at));
          leave();
        });
      }
    });
    return result;
  }
  cx.poll(node.at);
  for (const adapter of fitting) builder.callees.add(adapter);
  // A subroutine and an INTEGER function fit the same call, but their WebAssembly types differ.
  const [plain, valued] = [true, false].map((none) =>
    fitting.filter((i) => !program.procedures[i].result === none),
  );
  const isPlain = isAmong(index, plain);
  const callAs =
    ([model]: number[]) =>
    (): void => {
      if (model !== undefined) keep(callOut(cx, program.procedures[model], index, args, node.at));
    };
  builder.when(isPlain, callAs(plain), callAs(valued));
  return result;
}

export function lowerCall(cx: Activation, node: Call): Value[] {
  const { builder } = cx;
  const { callee, at } = node;
  const chosen = typeof callee === 'number' ? callee : chooseAdapter(cx, node, callee);
  const lent: Set<Cell>[] = [];
  const values = builder.inOrder(node.args, (arg, i) => {
    const [parts, cells] = findLent(cx, () => lowerParts(cx, arg));
    lent[i] = cells;
    return parts;
  });
  const args = values.map(([value], i) => {
    const base = baseOf(node.args[i]);
    return { value, lent: lent[i], of: addressed(node.args[i]), pointee: base && cx.pointee(base) };
  });
  if (builder.environment.recurses) {
    const depth = offset(builder.depth, cx.chain.length);
    builder.emit({
      kind: 'check',
      value: depth,
      limit: int(MAX_CALL_DEPTH),
      failure: cx.failure([], () => tooDeep(at)),
    });
  }
  const result =
    typeof chosen === 'number'
      ? callDirectly(cx, chosen, args, at)
      : callAdapter(cx, node, chosen, args);
  return result.length > 0 ? result : [int(0)];
}
