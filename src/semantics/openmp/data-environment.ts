/** The variables inside a construct: private copies, and what a region shares with the code around it. */

import { related, type Place } from '../../diagnostics/diagnostic.js';
import type { Bound, Dimension, Sharing, Variable } from '../../program/program.js';
import type { Reduce, Statement } from '../../program/statements.js';
import { add, addressOf, assign, load, numberOf, read, when, whole } from '../core/build.js';
import type { Context, Datum, Scope } from '../core/context.js';
import {
  declaredUpper,
  elementSize,
  extents,
  isAssumedSize,
  saturatedProduct,
  spanOfDatum,
} from '../core/data.js';
import { isThreadprivate, type Entity } from '../core/entities.js';
import type { Block, Frame } from '../core/frame.js';
import { refuse } from '../core/reporter.js';
import { CHARACTER } from '../core/types.js';
import { storedForm } from '../core/values.js';
import { spanOfValue } from '../expressions/text.js';
import type { Listed } from './clauses.js';
import { identityOf, programOperator } from './reductions.js';

export function emitCopy(cx: Context, to: Datum, from: Datum, at: Place): void {
  const [target, source] = [to, from].map((datum) => spanOfDatum(cx, datum, at));
  if (to.type !== CHARACTER && !to.entity.dimensions)
    cx.frame.emit(assign(target.start, load(source.start)));
  else cx.frame.emitService('copy', target.start.at, target, source);
}

/** The same shape as `datum`, at the address that `pointer` holds. */
export function viewAt(datum: Datum, pointer: Variable): Datum {
  return {
    ...datum,
    variable: { ...datum.variable, storage: { class: 'indirect', pointer }, visible: true },
  };
}

/** That of a work-sharing construct, where a variable that is not listed stays what it was. */
export class DataEnvironment implements Scope {
  private readonly context: Context;
  protected readonly own = new Map<Entity, Datum>();
  private readonly reductions: Reduce['items'][number][] = [];
  private readonly lastValues: { copy: Datum; original: Datum; at: Place }[] = [];

  /** What makes the copies ready goes to `prologue`. */
  constructor(
    protected readonly outer: Context,
    protected readonly frame: Frame,
    private readonly prologue: Block,
    protected readonly directive: Place,
  ) {
    this.context = { ...outer, frame, scope: this };
  }

  get hasLastValues(): boolean {
    return this.lastValues.length > 0;
  }

  lookup(entity: Entity, at: Place): Datum {
    return this.own.get(entity) ?? this.outer.scope.lookup(entity, at);
  }

  peek(entity: Entity, at: Place): Datum {
    return this.own.get(entity) ?? this.outer.scope.peek(entity, at);
  }

  /** Makes the copies that the clauses ask for. */
  apply(items: readonly Listed[]): void {
    for (const item of items)
      this.outer.compilation.reporter.guard(() => this.privatize(item, true));
    // The last iteration must not overwrite an original that a slower thread has yet to copy.
    if (items.some(({ alsoFirst }) => alsoFirst)) {
      this.prologue.statements.push({
        kind: 'barrier',
        closes: 'copy',
        at: this.outer.compilation.site(this.directive),
      });
    }
  }

  /** The variable of a DO loop is private even if no clause says so. */
  loopVariable(entity: Entity, at: Place): Datum {
    return (
      this.own.get(entity) ??
      this.frame.within(this.prologue, () =>
        this.undefine(this.newCopy(entity, 'loop', false, at), at),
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
      frame.emit({ kind: 'reduce', items: this.reductions, at: context.compilation.site(at) });
  }

  protected privatize(item: Listed, explicit: boolean): Datum {
    const { entity, clause, operator, at } = item;
    const cx = this.context;
    return this.frame.within(this.prologue, () => {
      if (clause === 'private' || clause === 'shared')
        return this.undefine(this.newCopy(entity, 'private', explicit, at), at);
      const original = this.original(item);
      const copy = this.newCopy(entity, clause, explicit, at);
      if (clause === 'lastprivate') this.lastValues.push({ copy, original, at });
      if (clause === 'lastprivate' && !item.alsoFirst) return this.undefine(copy, at);
      if (!operator) {
        emitCopy(cx, copy, original, at);
        return copy;
      }
      const identity = identityOf(operator, copy, at);
      const partial = spanOfDatum(cx, copy, at);
      if (entity.dimensions)
        this.frame.emitService(
          'repeat',
          partial.start.at,
          partial,
          spanOfValue(cx, identity, partial.start.at),
        );
      else this.frame.emit(assign(partial.start, storedForm(identity)));
      this.reductions.push({
        operator: programOperator(operator),
        type: copy.type.stored,
        original: spanOfDatum(cx, original, at),
        partial: whole(copy.variable, cx.compilation.site(at)),
      });
      return copy;
    });
  }

  /** The variable that a copy starts from or ends in, as this frame can reach it. */
  protected original({ entity, clause, at }: Listed): Datum {
    const { unit, compilation, scope } = this.outer;
    const datum = scope.lookup(entity, at);
    const { sharing, storage } = datum.variable;
    if (sharing && sharing.attribute !== 'shared' && sharing.attribute !== 'loop') {
      refuse(
        'data-scope',
        at,
        `${entity.name} is ${clause.toUpperCase()} here, so it must be shared in the enclosing PARALLEL region`,
        {
          related: [related(compilation.sites[sharing.at], `${entity.name} is private here`)],
          help: `make ${entity.name} SHARED in the region`,
        },
      );
    }
    if (
      clause === 'reduction' &&
      !sharing &&
      storage.class === 'frame' &&
      unit.syntax.kind !== 'program'
    ) {
      refuse(
        'data-scope',
        at,
        `${entity.name} is local to ${unit.name}, so each thread has its own and REDUCTION has no shared total`,
        {
          help: `make ${entity.name} a dummy argument, or put it in COMMON`,
        },
      );
    }
    return datum;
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
      at: this.outer.compilation.site(explicit ? at : this.directive),
      original,
    };
  }

  /** The bounds of `datum`, which may be an outer frame's, as this frame can read them. */
  protected importShape({ variable }: Datum): Pick<Variable, 'dimensions' | 'length'> {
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
    entity: Entity,
    attribute: Sharing['attribute'],
    explicit: boolean,
    at: Place,
  ): Datum {
    const { frame } = this;
    const { compilation } = this.outer;
    const template = this.outer.scope.peek(entity, at);
    const shaped = {
      ...template,
      variable: { ...template.variable, ...this.importShape(template) },
    };
    const size = saturatedProduct([elementSize(shaped), ...extents(shaped, at)]);
    const fixed = numberOf(size);
    const pointer = fixed === undefined ? frame.allocate(size, compilation.site(at)) : undefined;
    const variable: Variable = {
      name: entity.name,
      role: 'local',
      storage: pointer ? { class: 'indirect', pointer } : frame.reserve(fixed ?? 0, at),
      type: template.type.stored,
      ...(shaped.variable.length !== undefined && { length: shaped.variable.length }),
      dimensions: shaped.variable.dimensions.map((dimension) => ({
        lower: dimension.lower,
        upper: declaredUpper(shaped, dimension, at),
        stride: dimension.stride,
      })),
      block: compilation.newBlock(),
      visible: pointer !== undefined,
      sharing: this.sharing(attribute, explicit, at, template.variable),
    };
    const copy = {
      entity,
      type: template.type,
      variable,
      room: pointer ? frame.store(add(read(pointer), size)) : fixed,
    };
    this.own.set(entity, copy);
    return copy;
  }

  private undefine(copy: Datum, at: Place): Datum {
    this.frame.emit({ kind: 'undefine', storage: spanOfDatum(this.context, copy, at) });
    return copy;
  }
}

export interface RegionDefaults {
  rule: 'shared' | 'private' | 'firstprivate' | 'none';
  /** The variables that a clause makes shared. */
  shared: ReadonlyMap<Entity, Place>;
  /** The variables of the sequential loops inside. */
  loopVariables: ReadonlySet<string>;
}

/** That of a PARALLEL region, which is a procedure of its own: it is passed what it shares. */
export class RegionEnvironment extends DataEnvironment {
  /** What the thread that meets the region does before it forks. */
  readonly beforeFork: Statement[] = [];

  constructor(
    outer: Context,
    frame: Frame,
    directive: Place,
    private readonly defaults: RegionDefaults,
  ) {
    super(outer, frame, frame.prologue, directive);
  }

  override lookup(entity: Entity, at: Place): Datum {
    const known = this.own.get(entity);
    if (known) return known;
    if (isThreadprivate(entity)) return this.outer.scope.lookup(entity, at);
    const { rule, shared, loopVariables } = this.defaults;
    const listedAt = shared.get(entity);
    if (!listedAt && !entity.procedure && !isAssumedSize(this.peek(entity, at))) {
      if (loopVariables.has(entity.name)) return this.loopVariable(entity, at);
      if (rule === 'private' || rule === 'firstprivate')
        return this.privatize({ entity, clause: rule, at }, false);
      if (rule === 'none') this.reportUnlisted(entity, at);
    }
    const datum = this.share(this.outer.scope.lookup(entity, at), listedAt);
    this.own.set(entity, datum);
    return datum;
  }

  protected override original({ entity, clause, at }: Listed): Datum {
    const datum = this.outer.scope.lookup(entity, at);
    if (clause !== 'firstprivate' || entity.dimensions || datum.type === CHARACTER)
      return this.share(datum, undefined);
    // Every thread starts from the value at the fork, even if the original then changes.
    const { frame, compilation } = this.outer;
    const value = frame.temporary(datum.type.stored);
    this.beforeFork.push(assign(whole(value), load(whole(datum.variable, compilation.site(at)))));
    return viewAt({ ...datum, variable: value }, this.frame.capture(addressOf(whole(value))));
  }

  private share(datum: Datum, listedAt: Place | undefined): Datum {
    const { variable: original, room } = datum;
    const sharing = this.sharing(
      'shared',
      listedAt !== undefined,
      listedAt ?? this.directive,
      original,
    );
    const seen = {
      ...datum,
      variable: { ...original, ...this.importShape(datum), sharing },
      room: room === undefined ? room : this.frame.import(room),
    };
    return original.storage.class === 'static'
      ? seen
      : viewAt(seen, this.frame.capture(addressOf(whole(original, sharing.at))));
  }

  private reportUnlisted({ name, broken }: Entity, at: Place): void {
    if (broken) return;
    this.outer.compilation.reporter.report(
      'data-scope',
      at,
      `${name} is in no data-sharing clause, and DEFAULT(NONE) demands one`,
      {
        related: [related(this.directive, 'the region')],
        help: `add SHARED(${name}) or PRIVATE(${name})`,
      },
    );
  }
}
