/**
 * All that compiled code can import. A module names each import by a symbol, which says what it is
 * and not whose it is. So any thread, in any run of the program, can link the module to its own runtime.
 */

import type { Walker } from '../../interp/walker.js';
import type { MathFunction } from '../../program/math.js';
import type { Site, ValueType } from '../../program/program.js';
import { SIZE_OF } from '../../program/program.js';
import type { ServiceName } from '../../program/services.js';
import type { Statement, StatementOf } from '../../program/statements.js';
import { expressionsOf } from '../../program/tree.js';
import { Run, ThreadWord } from '../../runtime/layout.js';
import { imaginary, mathFunction } from '../../runtime/math/index.js';
import { type MathExports, mathExportName } from '../../runtime/math/wasm.js';
import { barrier } from '../../threads/barrier.js';
import { enterCritical, enterMaster, leaveCritical, leaveMaster } from '../../threads/critical.js';
import { currentDoacross } from '../../threads/doacross.js';
import { flush, yieldCore } from '../../threads/fence.js';
import { Loop } from '../../threads/loop.js';
import { criticalMutex, lock, unlock } from '../../threads/mutex.js';
import { awaitTurn, enterOrdered, leaveOrdered } from '../../threads/ordered-gate.js';
import { reduce } from '../../threads/reduction.js';
import type { Thread } from '../../threads/thread.js';
import { Awaited } from '../../threads/wait.js';
import { currentLoop, recordWriter } from './hand-over.js';
import type { HelperName } from './helpers.js';
import { entryOf } from './symbols.js';

export type Imported = number | ((...args: never[]) => unknown);

/** What one module is linked to. */
export interface Runtime {
  walker: Walker;
  thread: Thread;
  math(): MathExports;
  helper(name: HelperName): Imported;
  /** Raises one of the module's failures. */
  fail(index: number, ...values: number[]): never;
  /** Tells that the module, which is quick code, has burnt a tank of fuel. */
  charge(): void;
}

/** Where compiled code has left the values of a statement's expressions. */
function operandsOf({ words, block }: Thread, node: Statement): Int32Array {
  const first = block + ThreadWord.operands;
  return words.subarray(first, first + expressionsOf(node).length);
}

/** Numbers that differ between threads. */
const GLOBALS = {
  block: ({ thread }) => 4 * thread.block,
  threadData: ({ thread }) => thread.frames.threadBase(),
  frame: ({ thread }, procedure: number) => thread.frames.home(procedure),
  holder: ({ thread }) => thread.id + 1,
} satisfies Table;

const LANGUAGE = {
  fail: ({ fail }) => fail,
  charge: ({ charge }) => charge,
  helper: ({ helper }, name: HelperName) => helper(name),
  service: ({ walker }, name: ServiceName) => walker.services[name],
  /** Calls a procedure with the thread's operands as arguments, and leaves its result there. */
  interpret({ walker, thread }) {
    const first = thread.block + ThreadWord.operands;
    return (index: number) => walker.invoke(walker.routine(index), walker.words, first);
  },
  pushFrame({ thread }) {
    return (size: number) => thread.frames.push(size);
  },
  /** From f64 arguments to an f64. */
  realFunction({ math }, name: MathFunction, type: ValueType) {
    const exported = mathExportName(name, type);
    return exported ? math()[exported] : mathFunction(name, type);
  },
  mathFunction: (_, name: MathFunction, type: ValueType) => mathFunction(name, type),
  imaginaryPart: () => () => imaginary[0],
} satisfies Table;

/** These take only their constants, which the symbol holds. */
const ACTIONS = {
  barrier: (thread, node: StatementOf<'barrier'>) => barrier(thread, node),
  enterMaster,
  leaveMaster,
  enterOrdered,
  leaveOrdered,
  enterCritical,
  leaveCritical,
  awaitCritical: (thread, name: number) =>
    lock(thread, criticalMutex(name), Awaited.critical, name),
  lockAtomics: (thread) => lock(thread, Run.atomicMutex),
  unlockAtomics: (thread) => unlock(thread, Run.atomicMutex),
  yieldCore,
  endCalledTask: (thread) => thread.tasks?.endCalled(),
  doacrossRecord: (thread) => 4 * currentDoacross(thread).record,
  endLoop: (thread) => currentLoop(thread).end(),
  tellIteration(thread) {
    const { observer, iteration } = thread;
    observer?.event({ kind: 'iteration', loop: currentLoop(thread), iteration });
  },
} satisfies Record<string, (thread: Thread, ...constants: never[]) => unknown>;

const CONSTRUCTS = {
  parallel({ walker: { forker }, thread }, node: StatementOf<'parallel'>) {
    const { condition, threads } = node;
    const clauses = Number(condition !== undefined) + Number(threads !== undefined);
    const operands = operandsOf(thread, node);
    const args = operands.subarray(clauses);
    return () =>
      forker.parallel(
        node,
        args,
        !condition || operands[0] !== 0,
        threads && operands[clauses - 1],
      );
  },
  task({ thread }, node: StatementOf<'task'>) {
    const operands = operandsOf(thread, node);
    return () => thread.tasks?.generate(node, operands);
  },
  reduce({ thread }, node: StatementOf<'reduce'>) {
    const operands = operandsOf(thread, node);
    const item = (_: unknown, i: number) => ({
      original: operands[3 * i],
      length: operands[3 * i + 1],
      partial: operands[3 * i + 2],
    });
    return () => reduce(thread, node, node.items.map(item));
  },
  flush({ thread }, node: StatementOf<'flush'>) {
    const { set } = node;
    if (set === 'thread-visible') return () => flush(thread, set, node);
    const operands = operandsOf(thread, node);
    const extent = ({ start }: (typeof set)[number], i: number) => ({
      address: operands[2 * i],
      length: operands[2 * i + 1],
      reference: start,
    });
    return () => flush(thread, set.map(extent), node);
  },
  tellAtomic({ thread }, node: StatementOf<'atomic'>, kind: 'atomic-begin' | 'atomic-end') {
    const { target: reference } = node;
    const length = SIZE_OF[reference.variable.type];
    return (address: number) =>
      thread.observer?.event({ kind, node, target: { address, length, reference } });
  },
  beginLoop({ thread }, node: StatementOf<'workshare'>, takesGate: boolean) {
    const handOver = recordWriter(thread, takesGate);
    return (trips: number, size: number, start: number, stride: number) => {
      const loop = new Loop(thread, node, trips, node.chunk && size, start, stride);
      loop.nextChunk();
      handOver(loop.from);
    };
  },
  nextChunk({ thread }, takesGate: boolean) {
    const handOver = recordWriter(thread, takesGate);
    return () => {
      const loop = currentLoop(thread);
      const found = loop.nextChunk();
      handOver(loop.from);
      return found;
    };
  },
  awaitTurn({ thread }, at: Site) {
    return (gate: number, turn: number) => awaitTurn(thread, gate / 4, turn, at);
  },
  wake({ thread: { words } }, whom: 'one' | 'all') {
    const count = whom === 'one' ? 1 : Infinity;
    return (address: number) => Atomics.notify(words, address / 4, count);
  },
} satisfies Table;

type Table = Record<string, (runtime: Runtime, ...constants: never[]) => Imported>;

const BINDERS = { ...GLOBALS, ...LANGUAGE, ...CONSTRUCTS };

type Entries = typeof BINDERS & typeof ACTIONS;

/** An entry of the tables above, and its constants. The only objects among those are statements. */
export type Entry = {
  [Name in keyof Entries]: Parameters<Entries[Name]> extends [unknown, ...infer Constants]
    ? [Name, ...Constants]
    : [Name];
}[keyof Entries];

export function bind(symbol: string, runtime: Runtime): Imported {
  const { thread } = runtime;
  const [name, ...rest] = entryOf(symbol, thread.program);
  const constants = rest as never[];
  if (!(name in ACTIONS)) return (BINDERS as Table)[name](runtime, ...constants);
  const action: (thread: Thread, ...constants: never[]) => unknown =
    ACTIONS[name as keyof typeof ACTIONS];
  return action.bind(undefined, thread, ...constants);
}
