/** Resolves the directives that have no block. */

import type * as ast from '../../ast/ast.js';
import { related } from '../../diagnostics/diagnostic.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import type { Statement } from '../../typed/tree.js';
import { resolveInteger } from '../expressions/expressions.js';
import type { StatementContext } from '../statements/context.js';
import { resolveCancel, resolvePdone } from './cancel.js';
import { memoryOrderOf, resolveList } from './clauses.js';
import { checkWholeTeam, closelyEnclosing } from './nesting.js';
import { carrierTask } from './tasks.js';

export function resolveStandAlone(cx: StatementContext, node: ast.OmpStandAlone): Statement[] {
  const { directive, clauses, at } = node;
  switch (directive) {
    case 'BARRIER':
      checkWholeTeam(cx, directive, at);
      return [{ kind: 'barrier', at }];
    case 'FLUSH': {
      const order = memoryOrderOf(clauses);
      const items = node.items.length === 0 ? undefined : resolveList(cx, node.items);
      if (order && items) invalid(at, `FLUSH ${order.toUpperCase()} cannot have a list`);
      return [{ kind: 'flush', items, order, at }];
    }
    case 'TASKWAIT':
      return [carrierTask(cx, 'taskwait', node) ?? { kind: 'taskwait', at }];
    case 'TASKYIELD':
      return [{ kind: 'taskyield', at }];
    case 'TARGET UPDATE':
    case 'TARGET ENTER DATA':
    case 'TARGET EXIT DATA': {
      // On the host there is nothing to move.
      const task = carrierTask(cx, 'target', node);
      return task ? [task] : [];
    }
    case 'CANCEL':
    case 'CANCELLATION POINT':
      return [resolveCancel(cx, node)];
    case 'PDONE':
      return [resolvePdone(cx, at)];
    case 'ORDERED':
      return clauses.map((clause) => resolveDoacross(cx, clause, node));
    case 'SCAN':
      return invalid(at, 'SCAN must be directly inside a loop that has REDUCTION(INSCAN, ...)');
  }
}

function resolveDoacross(
  cx: StatementContext,
  clause: ast.Clause,
  node: ast.OmpStandAlone,
): Statement {
  if (clause.kind !== 'doacross')
    invalid(clause.at, 'an ORDERED directive with no block takes only SINK and SOURCE');
  const { sink, at } = clause;
  const loop = closelyEnclosing(cx).at(0);
  const names = loop?.doacross;
  if (!names) {
    refuse(
      'ordered-binding',
      node.at,
      'SINK and SOURCE must be directly inside a DO with ORDERED(n)',
      {
        related: loop ? [related(loop.at, 'the construct that they are in')] : [],
        help: 'give the DO directive ORDERED(n), where n counts the loops that a SINK names',
      },
    );
  }
  if (!sink) return { kind: 'source', at };
  if (sink === 'previous') return { kind: 'sink', iteration: sink, at };
  const form = `write SINK: ${names.join(', ')}, each with + or - and a number where it needs one`;
  if (sink.length !== names.length)
    invalid(at, `ORDERED(${names.length}) needs a SINK that names each of its loops`, form);
  const iteration = sink.map((value, i) => {
    const isOffset = value.kind === 'binary' && (value.operator === '+' || value.operator === '-');
    const variable = isOffset ? value.left : value;
    if (variable.kind !== 'name' || variable.name !== names[i])
      invalid(value.at, `this part of the SINK must be ${names[i]}, or that with an offset`, form);
    return resolveInteger(cx, value, 'a SINK');
  });
  return { kind: 'sink', iteration, at };
}
