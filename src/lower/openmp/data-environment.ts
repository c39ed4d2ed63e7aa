/** The variables inside a construct: private copies, and what a region shares with the code around it. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { add, assign, load, numberOf, read, when, whole } from '../../program/build/build.js';
import type { Bound, Dimension, Sharing, Variable } from '../../program/program.js';
import type { ReductionItem } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import type { Context, Environment, Instance } from '../core/context.js';
import type { Block, Frame } from '../core/frame.js';
import {
  declaredUpper,
  elementSize,
  extents,
  saturatedProduct,
  spanOfInstance,
} from '../core/instances.js';
import { storedType } from '../core/representation.js';
import { spanOfValue } from '../core/text.js';
import { storedForm } from '../core/values.js';
import { identityOf, programOperator } from './reductions.js';

/** One load gives its whole value. */
export function isPlainScalar({ type, dimensions }: typed.Variable): boolean {
  return type !== CHARACTER && dimensions.length === 0;
}

export function emitCopy(cx: Context, to: Instance, from: Instance, at: Place): void {
  const [target, source] = [to, from].map((instance) => spanOfInstance(cx, instance, at));
  if (isPlainScalar(to.symbol)) cx.frame.emit(assign(target.start, load(source.start)));
  else cx.frame.emitService('copy', target.start.at, target, source);
}

/** The same shape as `instance`, at the address that `pointer` holds. */
export function viewAt(instance: Instance, pointer: Variable): Instance {
  return {
    ...instance,
    variable: { ...instance.variable, storage: { class: 'indirect', pointer }, visible: true },
  };
}

/** That of a work-sharing construct, where a variable that is not listed stays what it was. */
export class DataEnvironment implements Environment {
  private readonly context: Context;
  protected readonly own = new Map<typed.Variable, Instance>();
  private readonly reductions: ReductionItem[] = [];
  private readonly lastValues: { copy: Instance; original: Instance; at: Place }[] = [];

  /** What makes the copies ready goes to `prologue`. */
  constructor(
    protected readonly outer: Context,
    protected readonly frame: Frame,
    private readonly prologue: Block,
    protected readonly directive: Place,
  ) {
    this.context = { ...outer, frame, environment: this };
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
    if (items.some(({ alsoFirst }) => alsoFirst)) {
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
    if (this.reductions.length > 0)
      frame.emit({ kind: 'reduce', items: this.reductions, at: context.lowering.site(at) });
  }

  protected privatize(item: typed.Sharing): Instance {
    const { variable: symbol, attribute, explicit, operator, at } = item;
    const cx = this.context;
    return this.frame.within(this.prologue, () => {
      if (attribute === 'private')
        return this.undefine(this.newCopy(symbol, 'private', explicit, at), at);
      const original = this.original(item);
      const copy = this.newCopy(symbol, attribute, explicit, at);
      if (attribute === 'lastprivate') this.lastValues.push({ copy, original, at });
      if (attribute === 'lastprivate' && !item.alsoFirst) return this.undefine(copy, at);
      if (!operator) {
        emitCopy(cx, copy, original, at);
        return copy;
      }
      const identity = identityOf(operator, symbol.type);
      const partial = spanOfInstance(cx, copy, at);
      if (symbol.dimensions.length > 0)
        this.frame.emitService(
          'repeat',
          partial.start.at,
          partial,
          spanOfValue(cx, identity, partial.start.at),
        );
      else this.frame.emit(assign(partial.start, storedForm(identity)));
      this.reductions.push({
        operator: programOperator(operator),
        type: storedType(symbol.type),
        original: spanOfInstance(cx, original, at),
        partial: whole(copy.variable, cx.lowering.site(at)),
      });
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

  /** The bounds of `instance`, which may be an outer frame's, as this frame can read them. */
  protected importShape({ variable }: Instance): Pick<Variable, 'dimensions' | 'length'> {
    const bound = (value: Bound) => this.frame.import(value);
    const dimensions = variable.dimensions.map(({ lower, upper, stride, declared }): Dimension => ({
      lower: bound(lower),
      upper: bound(upper),
      stride: bound(stride),
      ...(declared !== undefined && { declared: declared === '*' ? declared : bound(declared) }),
    }));
    return variable.length === undefined
      ? { dimensions }
      : { dimensions, length: bound(variable.length) };
  }

  private newCopy(
    symbol: typed.Variable,
    attribute: Sharing['attribute'],
    explicit: boolean,
    at: Place,
  ): Instance {
    const { frame } = this;
    const { lowering } = this.outer;
    const template = this.outer.environment.peek(symbol);
    const shaped = {
      ...template,
      variable: { ...template.variable, ...this.importShape(template) },
    };
    const size = saturatedProduct([elementSize(shaped), ...extents(shaped)]);
    const fixed = numberOf(size);
    const pointer = fixed === undefined ? frame.allocate(size, lowering.site(at)) : undefined;
    const variable: Variable = {
      name: symbol.name,
      role: 'local',
      storage: pointer ? { class: 'indirect', pointer } : frame.reserve(fixed ?? 0, at),
      type: storedType(symbol.type),
      ...(shaped.variable.length !== undefined && { length: shaped.variable.length }),
      dimensions: shaped.variable.dimensions.map((dimension) => ({
        lower: dimension.lower,
        upper: declaredUpper(dimension),
        stride: dimension.stride,
      })),
      block: lowering.newBlock(),
      visible: pointer !== undefined,
      sharing: this.sharing(attribute, explicit, at, template.variable),
    };
    const copy = {
      symbol,
      variable,
      room: pointer ? frame.store(add(read(pointer), size)) : fixed,
    };
    this.own.set(symbol, copy);
    return copy;
  }

  private undefine(copy: Instance, at: Place): Instance {
    this.frame.emit({ kind: 'undefine', storage: spanOfInstance(this.context, copy, at) });
    return copy;
  }
}
