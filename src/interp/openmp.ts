/** The OpenMP statements: the walker evaluates their operands, and `threads/` does the rest. */

import type { OpenMpStatement, Parallel, Reduce, Workshare } from '../program/statements.js';
import { expressionsOf } from '../program/tree.js';
import { barrier } from '../threads/barrier.js';
import { enterCritical, enterMaster, leaveCritical, leaveMaster } from '../threads/critical.js';
import { flush } from '../threads/fence.js';
import { Loop } from '../threads/loop.js';
import { Operation } from '../threads/operation.js';
import { enterOrdered, leaveOrdered } from '../threads/ordered-gate.js';
import { reduce } from '../threads/reduction.js';
import { store } from './access.js';
import { atomic } from './atomic.js';
import { NEXT, type Code, type Step } from './code.js';
import { expression, long, numeric } from './expressions.js';
import { lap, watched } from './loops.js';
import { declaration } from './operations.js';
import { address, extent, frameSlot } from './references.js';
import { block } from './statements.js';
import type { Walker } from './walker.js';

export function construct(walker: Walker, node: OpenMpStatement): Step {
  const { accesses, thread } = walker;
  if (node.kind === 'undefine') {
    if (accesses === undefined) return () => NEXT;
    const storage = extent(walker, node.storage);
    return (fp) => {
      const { address, length, reference } = storage(fp);
      accesses.undefine(address, length, reference);
      return NEXT;
    };
  }
  const action = synchronisation(walker, node);
  const declare = accesses && declaration(walker, accesses, node);
  return (fp) => {
    if (declare !== undefined) {
      thread.site = node.at;
      declare(fp);
    }
    action(fp);
    return NEXT;
  };
}

/** No jump leaves a construct, so the Signal of a body is always NEXT. */
function synchronisation(
  walker: Walker,
  node: Exclude<OpenMpStatement, { kind: 'undefine' }>,
): Code<void> {
  const { thread } = walker;
  const { at } = node;
  switch (node.kind) {
    case 'parallel':
      return parallel(walker, node);
    case 'task': {
      const operands = expressionsOf(node).map((operand) => numeric(walker, operand));
      return (fp) =>
        thread.tasks?.generate(
          node,
          operands.map((operand) => operand(fp)),
        );
    }
    case 'workshare':
      return watched(walker, node.index, workshare(walker, node));
    case 'reduce':
      return reduction(walker, node);
    case 'atomic':
      return atomic(walker, node);
    case 'barrier':
      return () => barrier(thread, node);
    case 'critical': {
      const body = block(walker, node.body);
      return (fp) => {
        enterCritical(thread, node.name, at);
        body(fp);
        leaveCritical(thread, node.name, at);
      };
    }
    case 'master': {
      const body = block(walker, node.body);
      return (fp) => {
        if (!enterMaster(thread, at)) return;
        body(fp);
        leaveMaster(thread, at);
      };
    }
    case 'ordered': {
      const body = block(walker, node.body);
      return (fp) => {
        enterOrdered(thread, at);
        body(fp);
        leaveOrdered(thread, at);
      };
    }
    case 'flush': {
      const { set } = node;
      if (set === 'thread-visible' || !thread.observer) {
        return () => flush(thread, 'thread-visible', node);
      }
      const extents = set.map((span) => extent(walker, span));
      return (fp) => {
        const listed = extents.map((code) => code(fp));
        flush(thread, listed, node);
      };
    }
  }
}

function parallel(walker: Walker, node: Parallel): Code<void> {
  const args = node.args.map((argument) => numeric(walker, argument));
  const condition = node.condition && numeric(walker, node.condition);
  const threads = node.threads && numeric(walker, node.threads);
  return (fp) => {
    const active = condition?.(fp) !== 0;
    const size = threads?.(fp);
    const values = args.map((argument) => argument(fp));
    walker.forker.parallel(node, values, active, size);
  };
}

function workshare(walker: Walker, node: Workshare): Code<void> {
  const { thread, memory, accesses } = walker;
  const { at } = node;
  const count = long(walker, node.count);
  const [start, increment] = [expression(walker, node.start), expression(walker, node.step)];
  const chunk = node.chunk && numeric(walker, node.chunk);
  const setIndex = store(walker, node.index);
  const [body, spot] = walker.subtree({ kind: 'workshare', node }, node.body);
  const ranLast = node.ranLast && frameSlot(node.ranLast);
  const observer = thread.observer?.iterations ? thread.observer : undefined;
  return (fp) => {
    const [trips, first, step] = [Number(count(fp)), start(fp), increment(fp)];
    const loop = new Loop(thread, node, trips, chunk?.(fp), Number(first), Number(step));
    while (loop.nextChunk()) {
      for (let iteration = loop.from; iteration < loop.to; iteration++) {
        const compiled = spot?.visit();
        if (compiled !== undefined) return void compiled(fp, iteration, first, step);
        thread.iteration = iteration;
        observer?.event({ kind: 'iteration', loop, iteration });
        setIndex(
          fp,
          typeof first === 'bigint'
            ? first + BigInt(iteration) * BigInt(step)
            : first + iteration * loop.step,
        );
        body(fp);
        if (iteration < loop.to - 1) lap(walker, at);
      }
      endChunk(walker, loop);
    }
    if (ranLast !== undefined) memory.view.setInt32(fp + 4 * ranLast, Number(loop.ranLast), true);
    loop.end();
    accesses?.step(at, Operation.local, 0, 0);
  };
}

/** The last lap of a chunk, after which the thread may claim the next or pass the gate on. */
function endChunk(walker: Walker, { node, counter }: Loop): void {
  const { accesses, thread } = walker;
  if (accesses === undefined || (counter === 0 && !node.ordered)) return lap(walker, node.at);
  thread.site = node.at;
  thread.abortIfEnded();
  accesses.step(node.at, Operation.claim, 4 * thread.member.team, 4);
}

function reduction(walker: Walker, node: Reduce): Code<void> {
  const items = node.items.map(({ original, partial }) => ({
    original: extent(walker, original),
    partial: address(walker, partial),
  }));
  return (fp) => {
    const places = items.map((item) => {
      const { address, length } = item.original(fp);
      return { original: address, length, partial: item.partial(fp) };
    });
    reduce(walker.thread, node, places);
  };
}
