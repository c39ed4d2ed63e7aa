/**
 * The variables of a task. It may run when the code that generated it has moved on, so that code
 * takes the FIRSTPRIVATE copies, into a block of data that goes with the task.
 */

import type { Place } from '../../diagnostics/diagnostic.js';
import {
  add,
  assign,
  binary,
  int,
  isConstant,
  load,
  read,
  service,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { SIZE_OF, type Variable } from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import { withBounds, type Instance } from '../core/context.js';
import { storageOf } from '../core/descriptor.js';
import type { Frame } from '../core/frame.js';
import { releaseAtEnd } from '../core/lifetime.js';
import { anonymous, overlay } from '../core/views.js';
import { hasLifetime } from '../expressions/unit-environment.js';
import { createLike, sizeLike } from '../expressions/variables.js';
import type { StatementContext } from '../statements/context.js';
import { emitCopy, isPlainScalar } from './data-environment.js';
import { RegionEnvironment } from './region-environment.js';

const ALIGNMENT = 8;

export class TaskEnvironment extends RegionEnvironment {
  /** The bytes of the block so far, as the generating frame computes them. */
  dataSize = int(0);
  /** Hold its address in the generating frame, and in the task's. */
  private readonly outerBlock: Variable;
  private readonly block: Variable;
  private readonly fillings: (() => void)[] = [];

  constructor(outer: StatementContext, frame: Frame, task: typed.Task) {
    super(outer, frame, task);
    this.outerBlock = outer.frame.temporary('i32');
    this.block = frame.capture(read(this.outerBlock));
  }

  /** Emits the making of the block, in the generating frame. It lasts until the statement ends. */
  emitData(): void {
    const { frame, lowering } = this.outer;
    const isEmpty = this.fillings.length === 0;
    const address = isEmpty
      ? int(0)
      : read(frame.allocate(this.dataSize, lowering.site(this.directive)));
    frame.emit(assign(whole(this.outerBlock), address));
    for (const fill of this.fillings) fill();
  }

  /** A value of the generating frame, as the task can read it. */
  pass(value: Expression): Expression {
    if (isConstant(value)) return value;
    const { outer, context, frame } = this;
    const cell = (cx: StatementContext, place: Variable) =>
      whole(
        overlay(cx, anonymous(place, 0, cx.lowering.newBlock()), 0, {
          type: value.type,
          dimensions: [],
        }),
      );
    const place = this.reserve(int(SIZE_OF[value.type]), (at) =>
      outer.frame.emit(assign(cell(outer, at), value)),
    );
    return frame.within(frame.prologue, () => frame.snapshot(load(cell(context, place))));
  }

  /** A plain scalar moves on into the task's frame, where it is quicker. Anything else stays in the block. */
  protected override privatize(item: typed.Sharing): Instance {
    const { variable: symbol, attribute, explicit, at } = item;
    // A private allocatable needs the bounds that its original has now.
    const isCaptured =
      attribute === 'firstprivate' ||
      (attribute === 'private' && symbol.indirection === 'allocatable');
    if (!isCaptured || isPlainScalar(symbol)) return super.privatize(item);
    const captured = this.capture(symbol, at);
    const sharing = this.sharing(
      attribute,
      explicit,
      at,
      this.outer.environment.peek(symbol).variable,
    );
    const copy = { ...captured, variable: { ...captured.variable, sharing } };
    this.own.set(symbol, copy);
    if (hasLifetime(symbol)) {
      const { context, frame } = this;
      frame.within(frame.prologue, () =>
        releaseAtEnd(context, storageOf(context, copy, sharing.at)),
      );
    }
    return copy;
  }

  protected override original({
    variable: symbol,
    attribute,
    modifier,
    at,
  }: typed.Sharing): Instance {
    if (attribute === 'firstprivate') return this.capture(symbol, at);
    const { environment, lowering } = this.outer;
    const joined = (address: Expression) =>
      service('reductionOriginal', lowering.site(at), address);
    return this.share(
      environment.lookup(symbol, at),
      undefined,
      modifier === 'joins' ? joined : undefined,
    );
  }

  /** The copy of a variable in the block. */
  private capture(symbol: typed.Variable, at: Place): Instance {
    const { outer, context, frame } = this;
    const original = outer.environment.lookup(symbol, at);
    const place = this.reserve(sizeLike(original), (address) =>
      emitCopy(outer, createLike(outer, original, at, address), original, at),
    );
    const model = withBounds({ ...original, room: undefined }, (bound) => frame.import(bound));
    return frame.within(frame.prologue, () => createLike(context, model, at, place));
  }

  /** Adds to the block, and yields the temporary of the task that holds the new part's address. */
  private reserve(size: Expression, fill: (address: Variable) => void): Variable {
    const { outer, frame, dataSize: offset } = this;
    this.dataSize = add(offset, binary('and', add(size, int(ALIGNMENT - 1)), int(-ALIGNMENT)));
    this.fillings.push(() => fill(outer.frame.store(add(read(this.outerBlock), offset))));
    const own = isConstant(offset) ? offset : read(frame.capture(offset));
    return frame.within(frame.prologue, () => frame.store(add(read(this.block), own)));
  }
}
