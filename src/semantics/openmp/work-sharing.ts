/** Lowers DO, SECTIONS, SINGLE and WORKSHARE, all to loops whose iterations the team shares. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Expression } from '../../program/expressions.js';
import type { Site, Variable } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
import {
  addressOf,
  compare,
  constant,
  evaluate,
  int,
  not,
  numberOf,
  read,
  service,
  when,
  whole,
} from '../core/build.js';
import { Block } from '../core/frame.js';
import { refuse } from '../core/reporter.js';
import { lowerInteger } from '../expressions/expressions.js';
import type { StatementContext } from '../statements/flow.js';
import { emitLoopBody, enterLoop } from '../statements/loops.js';
import {
  defineLabel,
  emitGuarded,
  emitLabel,
  guardedValue,
  lowerBody,
} from '../statements/statements.js';
import { findClause, membersOfClauses, type Listed, type Member } from './clauses.js';
import { DataEnvironment, emitCopy, viewAt } from './data-environment.js';
import { inside } from './directives.js';
import {
  associatedLoops,
  finalValues,
  iterationSpace,
  lowerLevels,
  type Level,
} from './loop-nest.js';
import { checkOneOrdered } from './nesting.js';

type WorkSharing = ast.OmpDo | ast.OmpSections | ast.OmpBlock;

export interface Clauses {
  /** The variables that this construct makes private. */
  own: readonly Listed[];
  /** Those too that the region of a combined directive does. */
  all: readonly Listed[];
  /** The chunk size of a combined directive. */
  chunk?: Expression;
}

/** One construct, while it is being lowered. */
interface Lowering {
  outer: StatementContext;
  /** The same with the private copies. */
  cx: StatementContext;
  environment: DataEnvironment;
  ranLast: Variable | undefined;
  at: Site;
}

export function lowerWorkSharing(
  outer: StatementContext,
  node: WorkSharing,
  clauses: Clauses,
): void {
  const { frame, compilation } = outer;
  const prologue = new Block();
  const environment = new DataEnvironment(outer, frame, prologue, node.at);
  environment.apply(clauses.own);
  const copied = membersOfClauses(outer, node.clauses, 'copyprivate');
  const ranLast =
    environment.hasLastValues || copied.length > 0 ? frame.temporary('i32') : undefined;
  const lowering = {
    outer,
    cx: { ...outer, scope: environment },
    environment,
    ranLast,
    at: compilation.site(node.at),
  };

  if ('loop' in node) defineLabel(outer, node.loop);
  const body = frame.collect(() => {
    if ('loop' in node) emitLoop(lowering, node, clauses);
    else emitBlocks(lowering, node);
    environment.close(node.end, ranLast);
  });
  frame.emitAll(prologue.close(body));

  copied.forEach((member, i) => {
    // No thread may still be reading the address that was published before.
    if (i > 0) frame.emit({ kind: 'barrier', closes: 'copy', at: compilation.site(node.end) });
    emitGuarded(outer, () => emitCopyPrivate(lowering, member, clauses.own, node.end));
  });
  const waits = !node.kind.startsWith('ompParallel') && !findClause(node.clauses, 'nowait');
  const closes = 'loop' in node ? 'do' : 'sections' in node ? 'sections' : 'single';
  if (waits || copied.length > 0)
    frame.emit({ kind: 'barrier', closes, at: compilation.site(node.end) });
}

function emitLoop(
  { outer, cx, environment, ranLast, at }: Lowering,
  node: ast.OmpDo,
  clauses: Clauses,
): void {
  const { frame, compilation } = outer;
  const loops = associatedLoops(outer, node);
  const schedule = findClause(node.clauses, 'schedule');
  const size = schedule?.chunk;
  const chunk =
    clauses.chunk ?? (size && guardedValue(outer, () => lowerInteger(outer, size, 'a chunk size')));
  if (size && chunk && (numberOf(chunk) ?? 1) < 1)
    compilation.reporter.report('syntax', size.at, 'a chunk size must be positive');
  let levels: Level[] = [];
  emitGuarded(outer, () => void (levels = lowerLevels(outer, loops, environment, clauses.all)));

  const ordered = findClause(node.clauses, 'ordered') !== undefined;
  const innermost = loops[loops.length - 1];
  if (ordered)
    compilation.reporter.guard(() =>
      checkOneOrdered(innermost.body, describeFirstIteration(levels)),
    );
  let inner = inside(cx, 'DO', node.at, { ordered });
  const entered = loops.map((loop) => {
    const enclosing = enterLoop(inner, loop);
    inner = { ...inner, enclosing };
    return enclosing;
  });
  const body = frame.collect(() => emitLoopBody(inner, innermost, entered[entered.length - 1]));

  if (levels.length > 0) {
    const { first, ...space } = iterationSpace(outer, levels, at);
    frame.emit({
      kind: 'workshare',
      construct: 'do',
      ...space,
      schedule: schedule?.schedule ?? 'unspecified',
      ...(chunk && { chunk }),
      ordered,
      loopVariables: levels.map(({ datum }) => datum.variable),
      ...(ranLast && { ranLast }),
      body: first.concat(body),
      at,
    });
    if (ranLast) frame.emitAll(finalValues(levels, at));
  }
  // These labels are outside the iterations, so a jump to one is refused.
  loops.forEach((loop, i) => {
    emitLabel(outer, entered[i].exit, loop.end.at);
    if (loop === innermost) return;
    emitLabel(outer, entered[i].cycle, loop.end.at);
    for (const marker of [...loop.body, loop.end]) defineLabel(outer, marker);
  });
}

function describeFirstIteration(levels: Level[]): string {
  if (levels.length === 0 || levels.some(({ start }) => start.op !== 'constant'))
    return 'every iteration';
  return `every iteration, from ${levels.map(({ datum, start }) => `${datum.entity.name}=${numberOf(start)}`).join(', ')} on,`;
}

function emitBlocks({ cx, ranLast, at }: Lowering, node: ast.OmpSections | ast.OmpBlock): void {
  const index = cx.frame.temporary('i32');
  const isSections = 'sections' in node;
  const body: Statement[] = isSections
    ? node.sections.map((section, i) =>
        when(
          compare('eq', read(index), int(i)),
          lowerBody(inside(cx, 'SECTION', section.at), section.body),
        ),
      )
    : lowerBody(inside(cx, node.kind === 'ompSingle' ? 'SINGLE' : 'WORKSHARE', node.at), node.body);
  cx.frame.emit({
    kind: 'workshare',
    construct: isSections ? 'sections' : 'single',
    count: constant('i64', isSections ? node.sections.length : 1),
    index: whole(index),
    start: int(0),
    step: int(1),
    schedule: 'dynamic',
    ordered: false,
    loopVariables: [],
    ...(ranLast && { ranLast }),
    body,
    at,
  });
}

/** The thread that ran the block publishes the address of its variable, and the others copy it. */
function emitCopyPrivate(
  { outer: cx, ranLast }: Lowering,
  { entity, at }: Member,
  listed: readonly Listed[],
  end: Place,
): void {
  const { frame, compilation } = cx;
  const own = cx.scope.lookup(entity, at);
  const { sharing, storage } = own.variable;
  if (
    sharing?.attribute === 'shared' ||
    (storage.class === 'static' && cx.unit.syntax.kind !== 'program')
  ) {
    refuse('data-scope', at, `${entity.name} is shared, so it cannot be in COPYPRIVATE`, {
      help: 'make it PRIVATE in the region, or take it out of the list',
    });
  }
  if (listed.some((item) => item.entity === entity)) {
    refuse(
      'data-scope',
      at,
      `${entity.name} is private to this SINGLE block, so it cannot be in COPYPRIVATE`,
      { help: 'make it PRIVATE in the region instead' },
    );
  }
  const site = compilation.site(end);
  const ran = read(ranLast ?? 0);
  frame.emit(when(ran, [evaluate(service('publish', site, addressOf(whole(own.variable, site))))]));
  frame.emit({ kind: 'barrier', closes: 'copy', at: site });
  frame.emit(
    when(
      not(ran),
      frame.collect(() =>
        emitCopy(cx, own, viewAt(own, frame.store(service('published', site))), at),
      ),
    ),
  );
}
