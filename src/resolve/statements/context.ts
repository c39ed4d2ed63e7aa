/** What surrounds an executable statement. */

import type * as ast from '../../ast/ast.js';
import { related, type Place } from '../../diagnostics/diagnostic.js';
import { refuse, SourceError } from '../../diagnostics/reporter.js';
import { constant } from '../../typed/constants.js';
import type { Expression, Jump, Label, Statement } from '../../typed/tree.js';
import { LOGICAL } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import type { UnitScope } from '../core/scope.js';
import { resolveCondition } from '../expressions/expressions.js';
import type { Construct, Labels } from './labels.js';

/** A DO loop, or a named IF or SELECT CASE, that encloses the statement. */
export interface Enclosing {
  constructName?: string;
  /** That of a counted loop, or the indexes of DO CONCURRENT. */
  variables?: ast.Name[];
  exit: Label;
  /** Only a loop has one. */
  cycle?: Label;
  outer: Enclosing | undefined;
}

export interface StatementContext extends Context {
  labels: Labels;
  enclosing?: Enclosing;
  construct?: Construct;
  /** Resolves the statements inside a block or construct. */
  resolveBody(cx: StatementContext, body: readonly ast.Statement[]): Statement[];
}

export function resolveBody(cx: StatementContext, body: readonly ast.Statement[]): Statement[] {
  return cx.resolveBody(cx, body);
}

/** Runs `work`, whose mistake costs one statement or heading, and does not stop the rest. */
export function guarded<T>({ resolution, unit }: Context, work: () => T): T | undefined {
  return resolution.reporter.guard(() => {
    try {
      return work();
    } catch (error) {
      const refusal = error instanceof SourceError ? error.diagnostic : undefined;
      if (refusal?.code !== 'unsupported' || !isOfModule(unit)) throw error;
      unit.tree.refusals.push(refusal);
      return undefined;
    }
  });
}

function isOfModule({ syntax, host }: UnitScope): boolean {
  return host ? isOfModule(host.local.unit) : syntax.kind === 'module';
}

/** The condition of a block, which is resolved even if that is wrong. */
export function guardedCondition(cx: Context, node: ast.Expression): Expression {
  return guarded(cx, () => resolveCondition(cx, node)) ?? constant(LOGICAL, 1n, node.at);
}

/** Defines the label of a line, if it has one. */
export function labelOf(cx: StatementContext, { label }: ast.Marker): Statement[] {
  if (!label) return [];
  cx.labels.define(label.value, label.at, cx.construct);
  return [{ kind: 'label', label: label.value }];
}

/** Defines the label of an EXIT or a CYCLE, after every statement that could jump to it. */
export function madeLabel(cx: StatementContext, label: Label, at: Place): Statement[] {
  if (!cx.labels.isTarget(label)) return [];
  cx.labels.define(label, at, cx.construct);
  return [{ kind: 'label', label }];
}

/** `what` names the jump for a message. */
export function jumpTo(cx: StatementContext, label: Label, at: Place, what: string): Jump {
  cx.labels.use(label, at, cx.construct, what);
  return { label, at };
}

/** Refuses to give a value to the variable of a loop that is running. */
export function guardLoopVariable(cx: StatementContext, target: ast.Expression): void {
  if (target.kind !== 'name') return;
  for (let loop = cx.enclosing; loop; loop = loop.outer) {
    const variable = loop.variables?.find(({ name }) => name === target.name);
    if (!variable) continue;
    const message = `${target.name} is given a value inside the DO loop that it controls`;
    refuse('loop-variable', target.at, message, {
      related: [related(variable.at, 'the loop')],
      help: 'use another variable, or write the loop with DO WHILE',
    });
  }
}
