/** The variables of a region or a task, which is a procedure of its own: it is passed what it shares. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { addressOf, assign, load, whole } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type { Statement } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import { isThreadprivate } from '../../typed/variables.js';
import { viewAt, withBounds, type Instance } from '../core/context.js';
import type { Frame } from '../core/frame.js';
import { storedType } from '../core/representation.js';
import type { StatementContext } from '../statements/context.js';
import { DataEnvironment, isPlainScalar } from './data-environment.js';

export class RegionEnvironment extends DataEnvironment {
  /** What the thread that meets the region does before it forks. */
  readonly beforeFork: Statement[] = [];

  constructor(
    outer: StatementContext,
    frame: Frame,
    private readonly region: typed.Parallel | typed.Task,
  ) {
    super(outer, frame, frame.prologue, region.at, region.kind === 'task' ? 'task' : 'thread');
  }

  override lookup(symbol: typed.Variable, at: Place): Instance {
    const known = this.own.get(symbol);
    if (known) return known;
    if (isThreadprivate(symbol)) return this.outer.environment.lookup(symbol, at);
    const item = this.region.sharing.get(symbol);
    if (item?.attribute === 'loop') return this.loopVariable(symbol, at);
    if (item && item.attribute !== 'shared') return this.privatize({ ...item, at });
    const instance = this.share(this.outer.environment.lookup(symbol, at), item);
    this.own.set(symbol, instance);
    return instance;
  }

  protected override original({ variable: symbol, attribute, at }: typed.Sharing): Instance {
    const instance = this.outer.environment.lookup(symbol, at);
    if (attribute !== 'firstprivate' || !isPlainScalar(symbol)) return this.share(instance);
    // Every thread starts from the value at the fork, even if the original then changes.
    const { frame, lowering } = this.outer;
    const value = frame.temporary(storedType(symbol.type));
    this.beforeFork.push(assign(whole(value), load(whole(instance.variable, lowering.site(at)))));
    return viewAt({ ...instance, variable: value }, this.frame.capture(addressOf(whole(value))));
  }

  /** `redirect` gives the address that is meant in place of the variable's own. */
  protected share(
    instance: Instance,
    item?: typed.Sharing,
    redirect = (address: Expression) => address,
  ): Instance {
    const { variable: original } = instance;
    const sharing = this.sharing(
      'shared',
      item?.explicit ?? false,
      item?.at ?? this.directive,
      original,
    );
    const imported = withBounds(instance, (bound) => this.frame.import(bound));
    const seen = { ...imported, variable: { ...imported.variable, sharing } };
    return original.storage.class === 'static'
      ? seen
      : viewAt(seen, this.frame.capture(redirect(addressOf(whole(original, sharing.at)))));
  }
}
