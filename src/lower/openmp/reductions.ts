/** The reductions of one construct: how each copy starts, and how it is combined into its original. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { addressOf, assign, fail, not, when, whole } from '../build/build.js';
import type { ReductionItem } from '../../program/statements.js';
import type * as typed from '../../typed/tree.js';
import { forEachIndex, frozen } from '../core/arrays.js';
import type { Context, Environment, Instance } from '../core/context.js';
import { objectOf, storageOf } from '../core/descriptor.js';
import { assignTo, designatedValue } from '../core/designated.js';
import { contiguity, extents, isContiguous, spanOf, type Designated } from '../core/instances.js';
import { initialize } from '../core/lifetime.js';
import { storedType } from '../core/representation.js';
import { literalSpan, spanOfValue } from '../core/text.js';
import { asScalar, storedForm } from '../core/values.js';
import { designating, elementLayout, elementOf, overlay, pinned } from '../core/views.js';
import { designate } from '../expressions/designators.js';
import { instanceOfObject } from '../expressions/variables.js';
import { emitBody, type StatementContext } from '../statements/context.js';
import { combined, identityOf, programOperator } from './reduction-operators.js';

/** Who has a copy: each thread of a team, each task, or the one thread that runs a SIMD loop. */
export type Holder = 'thread' | 'task' | 'lanes';

/** No CRITICAL of the user's can have this name. */
const DECLARED_REDUCTIONS = 'DECLARE REDUCTION';

interface Reduction {
  item: typed.Sharing;
  copy: Instance;
  /** The parts of the copy and of the original that are reduced. */
  own: Designated;
  total: Designated;
}

export function criticalName({ lowering: { criticalNames } }: Context, name: string): number {
  const index = criticalNames.get(name) ?? criticalNames.size;
  criticalNames.set(name, index);
  return index;
}

export class Reductions {
  private readonly all: Reduction[] = [];

  constructor(
    private readonly cx: StatementContext,
    private readonly holder: Holder,
  ) {}

  start(item: typed.Sharing, copy: Instance, original: Instance): void {
    const { frame, lowering } = this.cx;
    const { modifier, at } = item;
    const [own, total] = [copy, original].map((instance) => this.partOf(item, instance));
    const reduction = { item, copy, own, total };
    this.all.push(reduction);
    if (!isContiguous(total)) {
      const message = `the elements of ${copy.symbol.name} are not contiguous, as those of a REDUCTION must be`;
      frame.emit(when(not(contiguity(total)), [fail('unsupported', total.reference.at, message)]));
    }
    if (modifier !== 'inscan') this.reset(reduction);
    if (modifier === 'task' || modifier === 'joins') {
      const addresses = [copy, original].map(({ variable }) => addressOf(whole(variable)));
      frame.emitService('noteReductionCopy', lowering.site(at), ...addresses);
    }
  }

  /** Emits the end of the construct. */
  close(end: Place): void {
    const { cx, holder } = this;
    const { frame, lowering } = cx;
    const [ofTeam, alone]: ReductionItem[][] = [[], []];
    for (const reduction of this.all) {
      const { item, copy, own, total } = reduction;
      const { operator, modifier, at } = item;
      if (modifier === 'inscan') continue;
      if (holder === 'lanes') {
        this.forEachPair(reduction, (...pair) => this.combine(item, ...pair));
      } else if (operator) {
        (modifier ? alone : ofTeam).push({
          operator: programOperator(operator),
          type: storedType(own.type),
          original: spanOf(total),
          partial: { ...own.reference, at: lowering.site(at) },
        });
      } else {
        const body = frame.collect(() =>
          this.forEachPair(reduction, (...pair) => this.combine(item, ...pair)),
        );
        frame.emit({
          kind: 'critical',
          name: criticalName(cx, DECLARED_REDUCTIONS),
          body,
          at: lowering.site(end),
        });
      }
      if (modifier && holder === 'thread') {
        const address = () => addressOf(whole(copy.variable));
        frame.emitService('noteReductionCopy', lowering.site(at), address(), address());
      }
    }
    if (ofTeam.length > 0) frame.emit({ kind: 'reduce', items: ofTeam, at: lowering.site(end) });
    if (alone.length > 0)
      frame.emit({ kind: 'reduce', items: alone, alone: true, at: lowering.site(end) });
  }

  /** Emits the start of an iteration that has a SCAN. */
  restartScans(): void {
    for (const reduction of this.scanned) this.reset(reduction);
  }

  /** Adds the iteration's contribution to the original, and gives the copy the sum with it or without it. */
  scan(inclusive: boolean): void {
    const { cx } = this;
    for (const reduction of this.scanned) {
      const { item } = reduction;
      this.forEachPair(reduction, (own, total) => {
        const before = inclusive
          ? undefined
          : frozen(cx, designatedValue(total), total.reference.at);
        this.combine(item, own, total);
        assignTo(cx, own, before ?? designatedValue(total), item.at);
      });
    }
  }

  private get scanned(): Reduction[] {
    return this.all.filter(({ item }) => item.modifier === 'inscan');
  }

  private partOf({ section, at }: typed.Sharing, instance: Instance): Designated {
    const { cx } = this;
    if (!section) return objectOf(storageOf(cx, instance, cx.lowering.site(at)));
    return pinned(
      cx,
      designate(withInstances(cx, new Map([[section.variable, instance]])), section),
    );
  }

  private reset(reduction: Reduction): void {
    const { cx } = this;
    const { item, own } = reduction;
    const { operator, declared } = item;
    const span = spanOf(own);
    const { at } = span.start;
    if (operator) {
      const identity = identityOf(operator, own.type);
      if (own.isArray) cx.frame.emitService('repeat', at, span, spanOfValue(cx, identity, at));
      else cx.frame.emit(assign({ ...span.start }, storedForm(identity)));
    } else if (declared?.initializer.length) {
      this.forEachPair(reduction, (...pair) =>
        this.emitDeclared(declared, declared.initializer, ...pair),
      );
    } else if (own.type.base === 'derived' && own.type.defaults) {
      initialize(cx, own);
    } else {
      cx.frame.emitService('repeat', at, span, literalSpan(cx, own.length ? ' ' : '\0'));
    }
  }

  private forEachPair(
    { own, total }: Reduction,
    body: (own: Designated, total: Designated) => void,
  ) {
    const { cx } = this;
    forEachIndex(cx, extents(own), own.reference.at, (indices) =>
      cx.frame.isolated(() => body(elementOf(own, indices), elementOf(total, indices))),
    );
  }

  private combine({ operator, declared, at }: typed.Sharing, own: Designated, total: Designated) {
    if (declared) this.emitDeclared(declared, declared.combiner, own, total);
    if (!operator) return;
    const [left, right] = [total, own].map((part) =>
      asScalar(designatedValue({ ...part, reference: { ...part.reference } })),
    );
    assignTo(this.cx, total, combined(operator, left, right), at);
  }

  private emitDeclared(
    { originals, copies }: typed.DeclaredReduction,
    statements: typed.Statement[],
    own: Designated,
    total: Designated,
  ): void {
    const { cx } = this;
    const aliases = (symbols: typed.Variable[], element: Designated) => {
      const layout = { ...elementLayout(cx, element), dimensions: [] };
      const view = designating(
        overlay(cx, element.reference, 0, layout),
        element,
        element.reference.at,
      );
      return symbols.map((symbol) => [symbol, instanceOfObject(cx, symbol, view)] as const);
    };
    emitBody(
      withInstances(cx, new Map([...aliases(originals, total), ...aliases(copies, own)])),
      statements,
    );
  }
}

function withInstances<Cx extends Context>(
  cx: Cx,
  instances: ReadonlyMap<typed.Variable, Instance>,
): Cx {
  const environment: Environment = {
    lookup: (symbol, at) => instances.get(symbol) ?? cx.environment.lookup(symbol, at),
    peek: (symbol) => instances.get(symbol) ?? cx.environment.peek(symbol),
  };
  return { ...cx, environment };
}
