/** Resolves CANCEL and CANCELLATION POINT, to a jump to the end of their construct's block. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import { constant } from '../../typed/constants.js';
import type { Cancel, Statement } from '../../typed/tree.js';
import { LOGICAL } from '../../typed/types.js';
import { bodiesOf } from '../../typed/walk.js';
import type { StatementContext } from '../statements/context.js';
import type { Construct } from '../statements/labels.js';
import { conditionOf } from './leaves.js';
import { closelyEnclosing } from './nesting.js';

/** By the clause: what is cancelled, and the constructs that the directive may stand in. */
const CANCELLED: Record<string, [Cancel['construct'], Construct['name'][]] | undefined> = {
  parallel: ['region', ['PARALLEL']],
  do: ['workSharing', ['DO']],
  sections: ['workSharing', ['SECTION']],
  taskgroup: ['taskgroup', ['TASK', 'TASKLOOP']],
};

export function resolveCancel(cx: StatementContext, node: ast.OmpStandAlone): Cancel {
  const { directive, clauses, at } = node;
  const word = clauses.find(({ kind }) => CANCELLED[kind])?.kind ?? '';
  const [construct, homes] =
    CANCELLED[word] ??
    invalid(at, `${directive} needs PARALLEL, DO, SECTIONS or TASKGROUP after it`);
  const around = cx.construct;
  if (!around || !homes.includes(around.name)) {
    const message = `${directive} ${word.toUpperCase()} must be directly inside a ${homes[0]} construct`;
    refuse('illegal-nesting', at, message);
  }
  const label = (around.cancelled ??= cx.labels.make());
  if (directive !== 'CANCEL') return { kind: 'cancel', construct, label, at };
  const condition = conditionOf(cx, clauses, directive) ?? constant(LOGICAL, 1n, at);
  return { kind: 'cancel', construct, condition, label, at };
}

/** Compaq's PDONE never jumps: the iteration goes on, and it is the later ones that are skipped. */
export function resolvePdone(cx: StatementContext, at: Place): Cancel {
  const loop =
    closelyEnclosing(cx).find(({ name }) => name === 'DO') ??
    refuse('illegal-nesting', at, 'PDONE must be inside a parallel loop of its own procedure');
  const label = (loop.cancelled ??= cx.labels.make());
  return { kind: 'cancel', construct: 'dispatch', label, at };
}

/**
 * The block of the construct that `cx` is in, with the label that its CANCELs jump to. An iteration
 * or a section is skipped altogether once its thread has seen that `skipped` is cancelled.
 */
export function cancellable(
  { construct }: StatementContext,
  body: Statement[],
  skipped?: Cancel['construct'],
): Statement[] {
  if (construct?.cancelled === undefined) return body;
  const { cancelled: label, at } = construct;
  const skip: Statement[] = skipped ? [{ kind: 'cancel', construct: skipped, label, at }] : [];
  return [...skip, ...body, { kind: 'label', label }];
}

/** Each barrier of a region is a cancellation point. A thread that leaves early meets the rest at a last one. */
export function cancellableRegion(
  cx: StatementContext,
  body: Statement[],
  end: Place,
): Statement[] {
  const label = cx.construct?.cancelled;
  if (label === undefined) return body;
  const addPoints = (list: Statement[]): void => {
    for (let i = 0; i < list.length; i++) {
      const statement = list[i];
      if (statement.kind === 'barrier' || ('waits' in statement && statement.waits))
        list.splice(++i, 0, { kind: 'cancel', construct: 'region', label, at: statement.at });
      else if (['if', 'do', 'while', 'select', 'block'].includes(statement.kind))
        bodiesOf(statement).forEach(addPoints);
    }
  };
  addPoints(body);
  return [...cancellable(cx, body), { kind: 'barrier', at: end }];
}
