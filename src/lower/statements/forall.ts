/**
 * Lowers FORALL. Each of its statements is a loop nest of its own. One that may read what it
 * assigns writes its stores to a log, which is then replayed.
 */

import type { Site } from '../../diagnostics/fault.js';
import { unsupported } from '../../diagnostics/reporter.js';
import {
  add,
  addressOf,
  assign,
  binary,
  compare,
  int,
  load,
  read,
  when,
  whole,
} from '../build/build.js';
import type { Expression, Reference, Span } from '../../program/expressions.js';
import { hasDefinedParts } from '../../typed/derived-types.js';
import { isArray } from '../../typed/expressions.js';
import type * as typed from '../../typed/tree.js';
import { INTEGER, type Type } from '../../typed/types.js';
import { descriptorSize } from '../../typed/variables.js';
import { expressionsOf, visitStatements } from '../../typed/walk.js';
import { HeapBuffer } from '../core/array-builder.js';
import { emitShapeCheck, forEachIndex, frozen } from '../core/arrays.js';
import type { Context } from '../core/context.js';
import { Descriptor, type Stored } from '../core/descriptor.js';
import { construct } from '../core/designated.js';
import { extents, spanOf, type Designated } from '../core/instances.js';
import { destroy } from '../core/lifetime.js';
import { type Value } from '../core/values.js';
import { anonymous, elementOf, overlay, pinned, reinterpreted } from '../core/views.js';
import { lowerArrayOrScalar } from '../expressions/array-expressions.js';
import { designate, follow } from '../expressions/designators.js';
import { lowerCode, lowerValue } from '../expressions/expressions.js';
import { mentions } from '../expressions/overlap.js';
import { associatePointer, lowerAssignment, lowerPointerAssignment } from './assignment.js';
import { rememberedElements, rememberedMask, type Iteration } from './forall-masks.js';
import { lowerCallStatement } from './jumps.js';
import { countedLoop } from './loops.js';
import { lowerMasked, lowerWhere } from './masked.js';

/** `tests` are the masks and bounds that an Iteration evaluates each time. */
export function lowerForall(
  cx: Context,
  { loops, mask, body, at }: typed.Forall,
  outer?: { iterate: Iteration; tests: typed.Expression[] },
): void {
  const { frame } = cx;
  const site = cx.lowering.site(at);
  const bounds = ({ start, end, step }: typed.LoopControl) => [start, end, step];
  // The outermost bounds are evaluated once.
  const operands = new Map(cx.operands);
  if (!outer)
    for (const node of loops.flatMap(bounds))
      operands.set(node, frozen(cx, lowerValue(cx, node), site));
  const nest = (work: () => void, depth = loops.length): void => {
    if (depth === 0) return work();
    const loop = countedLoop({ ...cx, operands }, loops[depth - 1]);
    frame.emit(loop(frame.collect(() => nest(work, depth - 1))));
  };
  const all: Iteration = (work) => (outer ? outer.iterate(() => nest(work)) : nest(work));
  const tests = outer ? [...outer.tests, ...loops.flatMap(bounds)] : [];
  const isAlone = body.length === 1 && body[0].kind === 'assignment';
  const ifMask: Iteration = (work) =>
    all(() =>
      frame.emit(
        when(
          frame.settled(() => (mask ? lowerCode(cx, mask) : int(1))),
          frame.collect(work),
        ),
      ),
    );
  const iterate = !mask ? all : isAlone ? ifMask : rememberedMask(cx, all, mask, site);
  if (mask && isAlone) tests.push(mask);
  for (const statement of body)
    frame.isolated(() => lowerControlled(cx, statement, iterate, tests, site));
}

function lowerControlled(
  cx: Context,
  node: typed.Forall['body'][number],
  iterate: Iteration,
  tests: typed.Expression[],
  at: Site,
): void {
  if (node.kind === 'forall') return lowerForall(cx, node, { iterate, tests });
  const parts: typed.Statement[] = [];
  visitStatements([node], (part) => parts.push(part) > 0);
  const reads = [...tests, ...parts.flatMap(expressionsOf)];
  const targets = parts.flatMap(targetOf);
  const isDependent = targets.some((target) =>
    reads.some((read) => mentions(cx, target, read, true)),
  );
  if (!isDependent)
    return iterate((mask) =>
      mask && node.kind !== 'pointerAssignment'
        ? lowerMasked(cx, node, mask)
        : lowerDirectly(cx, node),
    );
  if (node.kind === 'where') {
    let rest = iterate;
    for (const { mask, body } of node.branches) {
      const { chosen, pending } = mask
        ? rememberedElements(cx, rest, mask, at)
        : { chosen: rest, pending: rest };
      for (const statement of body)
        cx.frame.isolated(() => lowerControlled(cx, statement, chosen, tests, at));
      rest = pending;
    }
    return;
  }
  if (node.kind === 'call' || (node.kind === 'assignment' && hasDefinedParts(node.target.type)))
    unsupported(
      targets[0].at,
      'a FORALL in which a defined assignment reads what other iterations assign',
      'copy the array first',
    );

  const log = new StoreLog(cx, at);
  iterate((mask) => {
    if (node.kind === 'pointerAssignment') return log.addPointer(follow(cx, node.pointer), node);
    if (mask) return lowerMasked(cx, node, mask, (_, to, from) => log.add(to, from));
    const [target, value] = [designate(cx, node.target), lowerArrayOrScalar(cx, node.value)];
    if (isArray(node.value))
      emitShapeCheck(cx, extents(target), value.extents, 'the two sides of this assignment', at);
    forEachIndex(cx, extents(target), at, (indices) =>
      log.add(elementOf(target, indices), value.element(indices)),
    );
  });
  log.replay(node.kind === 'pointerAssignment' ? undefined : targets[0].type);
}

function targetOf(node: typed.Statement): typed.Designator[] {
  if (node.kind === 'assignment') return [node.target];
  if (node.kind === 'pointerAssignment') return [node.pointer];
  const first = node.kind === 'call' ? node.call.args[0] : undefined;
  return first?.op === 'designator' ? [first] : [];
}

function lowerDirectly(cx: Context, node: typed.MaskedStatement | typed.PointerAssignment): void {
  switch (node.kind) {
    case 'assignment':
      return lowerAssignment(cx, node);
    case 'pointerAssignment':
      return lowerPointerAssignment(cx, node);
    case 'where':
      return lowerWhere(cx, node);
    case 'call':
      return lowerCallStatement(cx, { ...node, alternateReturns: [] });
  }
}

/** Each record is an address, a number of bytes, and those bytes. */
class StoreLog {
  private readonly buffer: HeapBuffer;

  constructor(
    private readonly cx: Context,
    private readonly at: Site,
  ) {
    this.buffer = new HeapBuffer(cx, at);
  }

  add(target: Designated, value: Value): void {
    const { cx } = this;
    const kept = value.kind === 'scalar' ? frozen(cx, value, this.at) : value;
    const fixed = pinned(cx, target);
    construct(cx, reinterpreted(cx, this.record(spanOf(fixed)), fixed), kept);
  }

  addPointer(pointer: Stored, node: typed.PointerAssignment): void {
    const { cx } = this;
    if (!(pointer instanceof Descriptor)) return this.add(pointer, lowerValue(cx, node.target));
    const length = int(descriptorSize(pointer.described.rank));
    associatePointer(
      cx,
      Descriptor.at(cx, this.record({ start: pointer.start, length }), 0, pointer.described),
      node,
    );
  }

  /** `type` is that of the objects that are overwritten, unless they are pointers. */
  replay(type: Type | undefined): void {
    const { cx, at, buffer } = this;
    const { frame } = cx;
    const offset = whole(frame.store(int(0)));
    const body = frame.collect(() => {
      const [address, length] = this.header(buffer.from(load(offset))).map((word) =>
        frame.store(load(word)),
      );
      if (type)
        destroy(cx, reinterpreted(cx, anonymous(address, at), { type, length: int(0) }), 'release');
      const bytes = buffer.from(add(load(offset), int(HEADER_BYTES)));
      frame.emitService(
        'copy',
        at,
        { start: anonymous(address, at), length: read(length) },
        { start: bytes, length: read(length) },
      );
      frame.emit(assign(offset, add(load(offset), recordSize(read(length)))));
    });
    frame.emit({
      kind: 'while',
      condition: compare('lt', load(offset), read(buffer.used)),
      body,
      at,
    });
  }

  /** Yields where the new bytes for `target` go. */
  private record(target: Span): Reference {
    const { cx } = this;
    const start = this.buffer.extend(recordSize(target.length));
    const [address, length] = this.header(start);
    cx.frame.emit(assign(address, addressOf(target.start)));
    cx.frame.emit(assign(length, target.length));
    return whole(
      overlay(cx, start, HEADER_BYTES, { type: 'u8', length: 0, dimensions: [] }),
      this.at,
    );
  }

  private header(start: Reference): Reference[] {
    const words = reinterpreted(this.cx, start, { type: INTEGER }, [int(2)]);
    return [0, 1].map((i) => elementOf(words, [int(i)]).reference);
  }
}

const HEADER_BYTES = 8;

function recordSize(bytes: Expression): Expression {
  return binary('and', add(bytes, int(HEADER_BYTES + 7)), int(-8));
}
