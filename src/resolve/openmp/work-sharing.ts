/** Resolves SECTIONS, SINGLE and WORKSHARE. */

import type * as ast from '../../ast/ast.js';
import type { Sections, Single } from '../../typed/tree.js';
import { guarded, resolveBody, type StatementContext } from '../statements/context.js';
import { cancellable } from './cancel.js';
import { listsOf } from './clauses.js';
import { sharingOf, waits, type Directive } from './leaves.js';
import { checkWholeTeam, inside } from './nesting.js';

export function resolveSections(cx: StatementContext, directive: Directive): Sections {
  const { node } = directive;
  const { at, end } = node;
  guarded(cx, () => checkWholeTeam(cx, 'SECTIONS', at));
  const blocks = (node.kind === 'ompSections' ? node.sections : []).map(({ body, at }) => {
    const inner = inside(cx, 'SECTION', at);
    return { inner, body: resolveBody(inner, body) };
  });
  if (blocks.some(({ inner }) => inner.construct.cancelled))
    for (const { inner } of blocks) inner.construct.cancelled ??= cx.labels.make();
  const sections = blocks.map(({ inner, body }) => cancellable(inner, body, 'iterations'));
  const sharing = sharingOf(directive, 'SECTIONS');
  return { kind: 'sections', sections, sharing, waits: waits(directive), at, end };
}

export function resolveSingle(
  cx: StatementContext,
  directive: Directive,
  leaf: 'SINGLE' | 'WORKSHARE',
  body: ast.Statement[],
): Single {
  const { clauses, at, end } = directive.node;
  guarded(cx, () => checkWholeTeam(cx, leaf, at));
  const copyPrivate = listsOf(cx, clauses, 'copyprivate');
  return {
    kind: 'single',
    ...(leaf === 'WORKSHARE' && { sharesArrays: true }),
    body: resolveBody(inside(cx, leaf, at), body),
    copyPrivate,
    sharing: sharingOf(directive, leaf),
    waits: waits(directive) || copyPrivate.length > 0,
    at,
    end,
  };
}
