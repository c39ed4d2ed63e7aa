/** The variables inside a construct: private copies, and what a region shares with the code around it. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { assign, load, read, when } from '../build/build.js';
import type { Sharing, Variable } from '../../program/program.js';
import { ownsStorage } from '../../typed/derived-types.js';
import type * as typed from '../../typed/tree.js';
import { arrayOf } from '../core/arrays.js';
import {
  allocatedElement,
  allocateObject,
  assignStored,
  boundsOfValue,
} from '../core/assignment.js';
import type { Block } from '../core/block.js';
import { withBounds, type Context, type Environment, type Instance } from '../core/context.js';
import { Descriptor, objectOf, storageOf } from '../core/descriptor.js';
import type { Frame } from '../core/frame.js';
import { spanOf } from '../core/instances.js';
import { deallocation, initialize, releaseAtEnd } from '../core/lifetime.js';
import { storedType } from '../core/representation.js';
import { hasLifetime } from '../expressions/unit-environment.js';
import { createLike } from '../expressions/variables.js';
import type { StatementContext } from '../statements/context.js';
import { Reductions, type Holder } from './reductions.js';

/** One load gives its whole value. */
export function isPlainScalar({ type, dimensions, indirection }: typed.Variable): boolean {
  return storedType(type) !== 'u8' && dimensions.length === 0 && !indirection;
}

export function emitCopy(cx: Context, to: Instance, from: Instance, at: Place): void {
  const [target, source] = [to, from].map((instance) =>
    storageOf(cx, instance, cx.lowering.site(at)),
  );
  if (isPlainScalar(to.symbol))
    cx.frame.emit(assign(objectOf(target).reference, load(objectOf(source).reference)));
  else assignStored(cx, target, source, at);
}

/** That of a work-sharing construct, where a variable that is not listed stays what it was. */
export class DataEnvironment implements Environment {
  readonly reductions: Reductions;
  protected readonly context: StatementContext;
  protected readonly own = new Map<typed.Variable, Instance>();
  private readonly lastValues: { copy: Instance; original: Instance; at: Place }[] = [];

  /** What makes the copies ready goes to `prologue`. */
  constructor(
    protected readonly outer: StatementContext,
    protected readonly frame: Frame,
    private readonly prologue: Block,
    protected readonly directive: Place,
    private readonly holder: Holder,
  ) {
    this.context = { ...outer, frame, environment: this };
    this.reductions = new Reductions(this.context, holder);
  }

  get hasLastValues(): boolean {
    return this.lastValues.length > 0;
  }

  lookup(symbol: typed.Variable, at: Place): Instance {
    return this.own.get(symbol) ?? this.outer.environment.lookup(symbol, at);
  }

  peek(symbol: typed.Variable): Instance {
    return this.own.get(symbol) ?? this.outer.environment.peek(symbol);
  }

  /** Makes the copies that the clauses ask for. */
  apply(sharing: ReadonlyMap<typed.Variable, typed.Sharing>): void {
    const items = [...sharing.values()].filter(({ explicit }) => explicit);
    for (const item of items) if (item.attribute !== 'shared') this.privatize(item);
    // The last iteration must not overwrite an original that a slower thread has yet to copy.
    if (this.holder === 'thread' && items.some(({ alsoFirst }) => alsoFirst)) {
      this.prologue.statements.push({
        kind: 'barrier',
        closes: 'copy',
        at: this.outer.lowering.site(this.directive),
      });
    }
  }

  /** The variable of a DO loop is private even if no clause says so. */
  loopVariable(symbol: typed.Variable, at: Place): Instance {
    return (
      this.own.get(symbol) ??
      this.frame.within(this.prologue, () =>
        this.undefine(this.newCopy(symbol, 'loop', false, at), at),
      )
    );
  }

  /** Emits the end of the construct, before its barrier. */
  close(at: Place, ranLast?: Variable): void {
    const { frame, context } = this;
    const copies = frame.collect(() =>
      this.lastValues.forEach(({ copy, original, at }) => emitCopy(context, original, copy, at)),
    );
    if (ranLast && copies.length > 0) frame.emit(when(read(ranLast), copies));
    this.reductions.close(at);
  }

  protected privatize(item: typed.Sharing): Instance {
    const { variable: symbol, attribute, explicit, at } = item;
    const cx = this.context;
    return this.frame.within(this.prologue, () => {
      if (attribute === 'private')
        return this.undefine(this.newCopy(symbol, 'private', explicit, at), at);
      const original = this.original(item);
      const copy = this.newCopy(symbol, attribute, explicit, at);
      if (attribute === 'lastprivate') this.lastValues.push({ copy, original, at });
      if (attribute === 'lastprivate' && !item.alsoFirst) return this.undefine(copy, at);
      if (attribute === 'reduction') this.reductions.start(item, copy, original);
      else emitCopy(cx, copy, original, at);
      return copy;
    });
  }

  /** The variable that a copy starts from or ends in, as this frame can reach it. */
  protected original({ variable, at }: typed.Sharing): Instance {
    return this.outer.environment.lookup(variable, at);
  }

  protected sharing(
    attribute: Sharing['attribute'],
    explicit: boolean,
    at: Place,
    original: Variable,
  ): Sharing {
    return {
      attribute,
      explicit,
      at: this.outer.lowering.site(explicit ? at : this.directive),
      original,
    };
  }

  private newCopy(
    symbol: typed.Variable,
    attribute: Sharing['attribute'],
    explicit: boolean,
    at: Place,
  ): Instance {
    const cx = this.context;
    const template = this.outer.environment.peek(symbol);
    const model = withBounds({ ...template, room: undefined }, (bound) => this.frame.import(bound));
    const like = createLike(cx, model, at);
    const sharing = this.sharing(attribute, explicit, at, template.variable);
    const copy = { ...like, variable: { ...like.variable, sharing } };
    this.own.set(symbol, copy);
    if (!hasLifetime(symbol)) return copy;
    const stored = storageOf(cx, copy, cx.lowering.site(at));
    initialize(cx, stored);
    if (stored instanceof Descriptor && attribute !== 'firstprivate')
      this.allocateLikeOriginal(stored, symbol, attribute, at);
    releaseAtEnd(cx, stored);
    return copy;
  }

  /** A copy of an allocatable is allocated if its original is. One of a pointer has a target only in a REDUCTION. */
  private allocateLikeOriginal(
    copy: Descriptor,
    variable: typed.Variable,
    attribute: Sharing['attribute'],
    at: Place,
  ): void {
    const cx = this.context;
    if (variable.indirection === 'pointer' && attribute !== 'reduction') return;
    const original = storageOf(
      cx,
      this.original({ variable, attribute: 'private', explicit: true, at }),
      copy.start.at,
    );
    if (!(original instanceof Descriptor)) return;
    const allocate = this.frame.collect(() => {
      const model = arrayOf(original.view());
      allocateObject(cx, copy, allocatedElement(cx, copy, model), boundsOfValue(model));
      initialize(cx, copy.view());
    });
    this.frame.emit(when(original.isSet, allocate));
    if (variable.indirection === 'pointer')
      this.frame.atEnd(() => this.frame.store(deallocation(cx, copy, 'release')));
  }

  /** A structure may have default values, so it is not known to have none. */
  private undefine(copy: Instance, at: Place): Instance {
    const { type, indirection } = copy.symbol;
    if (type.base === 'derived' && (type.defaults ?? ownsStorage(type))) return copy;
    const stored = storageOf(this.context, copy, this.outer.lowering.site(at));
    if (!(stored instanceof Descriptor))
      this.frame.emit({ kind: 'undefine', storage: spanOf(stored) });
    else if (indirection === 'allocatable') {
      const ofData = this.frame.collect(() =>
        this.frame.emit({ kind: 'undefine', storage: spanOf(stored.view()) }),
      );
      this.frame.emit(when(stored.isSet, ofData));
    }
    return copy;
  }
}
