/** Lowers BLOCK and ASSOCIATE, whose variables belong to the frame in which they run. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import type { Context, Environment, Instance } from '../core/context.js';
import { objectOf } from '../core/descriptor.js';
import { elementSize } from '../core/instances.js';
import { designating, elementLayout, overlay, pinned } from '../core/views.js';
import { lowerStorage } from '../expressions/expressions.js';
import { createLocal, inOrderOfCreation, type Locals } from '../expressions/unit-environment.js';
import { instanceOfObject } from '../expressions/variables.js';
import { emitBody, type StatementContext } from './context.js';

class BlockEnvironment implements Environment {
  readonly instances = new Map<typed.Variable, Instance>();
  /** Makes a variable of the block. Its size may need one that is declared after it. */
  create?: (symbol: typed.Variable) => Instance | undefined;

  constructor(private readonly outer: Environment) {}

  lookup(symbol: typed.Variable, at: Place): Instance {
    return this.own(symbol) ?? this.outer.lookup(symbol, at);
  }

  peek(symbol: typed.Variable): Instance {
    return this.own(symbol) ?? this.outer.peek(symbol);
  }

  own(symbol: typed.Variable): Instance | undefined {
    const instance = this.instances.get(symbol) ?? this.create?.(symbol);
    if (instance) this.instances.set(symbol, instance);
    return instance;
  }
}

export function lowerBlock(
  outer: StatementContext,
  { associations, variables, body }: typed.Block,
): void {
  const environment = new BlockEnvironment(outer.environment);
  const cx = { ...outer, environment };
  const locals: Locals = new Map();
  outer.frame.isolated(() => {
    for (const association of associations)
      environment.instances.set(association.variable, associateName(outer, association));
    environment.create = (symbol) =>
      variables.includes(symbol) ? createLocal(cx, symbol, locals, (work) => work()) : undefined;
    for (const symbol of inOrderOfCreation(variables)) environment.own(symbol);
    environment.create = undefined;
    emitBody(cx, body);
  });
}

function associateName(cx: Context, { variable, selector }: typed.Association): Instance {
  const { type, polymorphic } = variable;
  cx.lowering.selectors.set(variable, selector);
  const found = pinned(cx, objectOf(lowerStorage(cx, selector)));
  const size = cx.frame.snapshot(elementSize(found));
  // SELECT TYPE sees the same storage as another type.
  const element = {
    type,
    length: type === CHARACTER ? size : undefined,
    dynamic: polymorphic && found.dynamic,
  };
  const { dimensions, discontiguous } = found.reference.variable;
  const isStrided = found.isArray && (discontiguous ?? (found.dynamic && !polymorphic));
  const view = overlay(cx, found.reference, 0, {
    ...elementLayout(cx, element),
    dimensions: found.isArray ? dimensions : [],
    ...(isStrided && { discontiguous: true }),
  });
  return instanceOfObject(cx, variable, designating(view, element, found.reference.at));
}
