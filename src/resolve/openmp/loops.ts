/** Resolves DO, SIMD, LOOP and DISTRIBUTE, alone or together. */

import type * as ast from '../../ast/ast.js';
import { numberOf } from '../../typed/constants.js';
import type { Expression, SharedLoop, Statement } from '../../typed/tree.js';
import type { Context } from '../core/context.js';
import { visitStatements } from '../core/syntax-walk.js';
import { constantInteger, resolveInteger } from '../expressions/expressions.js';
import { guarded, type StatementContext } from '../statements/context.js';
import { findClause } from './clauses.js';
import { sharingOf, waits, type Directive } from './leaves.js';
import { resolveLoopNest } from './loop-nest.js';
import { checkWholeTeam } from './nesting.js';

export function resolveChunk(
  cx: Context,
  clauses: readonly ast.Clause[],
  kind: 'schedule' | 'dist_schedule',
): Expression | undefined {
  const node = findClause(clauses, kind)?.chunk;
  const chunk = node && guarded(cx, () => resolveInteger(cx, node, 'a chunk size'));
  if (chunk && (numberOf(chunk) ?? 1) < 1)
    cx.resolution.reporter.report('syntax', chunk.at, 'a chunk size must be positive');
  return chunk;
}

export function resolveSharedLoop(cx: StatementContext, directive: Directive): Statement[] {
  const { node, leaves, core } = directive;
  const { clauses, at, end } = node;
  const isAlone = core === 'SIMD' || core === 'LOOP';
  if (!isAlone) guarded(cx, () => checkWholeTeam(cx, core, at));
  const chunk = leaves.includes('PARALLEL')
    ? directive.chunk
    : resolveChunk(cx, clauses, 'schedule');
  const { before, after, ordered, ...nest } = resolveLoopNest(cx, directive);
  const sharing = sharingOf(directive, core);
  const scans = nest.body.some(({ kind }) => kind === 'scan');
  if (isAlone) {
    // Its variables end as those of a sequential loop do.
    for (const variable of [
      ...nest.loops.map((it) => it.variable.variable),
      ...nest.innerVariables,
    ])
      if (!sharing.has(variable))
        sharing.set(variable, { variable, attribute: 'lastprivate', explicit: true, at });
  }
  const loop: SharedLoop = {
    kind: 'sharedLoop',
    isAlone,
    ...nest,
    distribute: leaves.includes('DISTRIBUTE')
      ? { chunk: resolveChunk(cx, clauses, 'dist_schedule') }
      : undefined,
    concurrent: scans ? undefined : concurrencyOf(cx, directive),
    schedule: findClause(clauses, 'schedule')?.schedule ?? 'unspecified',
    chunk,
    ordered: ordered || (scans && !isAlone),
    sharing,
    waits: core === 'DO' && waits(directive),
    at,
    end,
  };
  return [...before, loop, ...after];
}

function concurrencyOf(cx: Context, { node, leaves, core }: Directive): SharedLoop['concurrent'] {
  if (core === 'LOOP') return { construct: 'loop' };
  if (!leaves.includes('SIMD') || hasOrderedSimd(node)) return undefined;
  const length = findClause(node.clauses, 'safelen')?.value;
  const safeLength = length && guarded(cx, () => constantInteger(cx, length, 'SAFELEN'));
  return { construct: 'simd', safeLength };
}

function hasOrderedSimd(loop: ast.OmpConstruct): boolean {
  let found = false;
  visitStatements([loop], (statement) => {
    found ||= statement.kind === 'ompBlock' && findClause(statement.clauses, 'simd') !== undefined;
    return !found;
  });
  return found;
}
