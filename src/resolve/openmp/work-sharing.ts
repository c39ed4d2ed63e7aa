/** Resolves DO, SECTIONS, SINGLE and WORKSHARE. */

import type * as ast from '../../ast/ast.js';
import { invalid, refuse, unsupported } from '../../diagnostics/reporter.js';
import { numberOf } from '../../typed/constants.js';
import type { Expression, LoopControl, Sharing, Statement, Variable } from '../../typed/tree.js';
import { isThreadprivate } from '../../typed/variables.js';
import type { Context } from '../core/context.js';
import { isVariable } from '../core/entities.js';
import { variablesIn } from '../core/folding.js';
import { wholeVariable } from '../expressions/designators.js';
import { constantInteger, resolveInteger } from '../expressions/expressions.js';
import { variableOf } from '../expressions/variables.js';
import {
  guarded,
  guardLoopVariable,
  labelOf,
  madeLabel,
  resolveBody,
  type StatementContext,
} from '../statements/context.js';
import { withBounds } from '../statements/loop-control.js';
import { enterLoop, resolveLoopBody } from '../statements/loops.js';
import { findClause, listsOf } from './clauses.js';
import { checkOneOrdered, inside } from './nesting.js';

export type WorkSharingSyntax = ast.OmpDo | ast.OmpSections | ast.OmpBlock;

interface Clauses {
  /** The variables that this construct makes private. */
  sharing: Map<Variable, Sharing>;
  /** Those too that the region of a combined directive does. */
  listed: ReadonlyMap<Variable, Sharing>;
  waits: boolean;
  chunk: Expression | undefined;
}

export function resolveChunk(cx: Context, { clauses }: WorkSharingSyntax): Expression | undefined {
  const node = findClause(clauses, 'schedule')?.chunk;
  const chunk = node && guarded(cx, () => resolveInteger(cx, node, 'a chunk size'));
  if (chunk && (numberOf(chunk) ?? 1) < 1)
    cx.resolution.reporter.report('syntax', chunk.at, 'a chunk size must be positive');
  return chunk;
}

export function resolveWorkSharing(
  cx: StatementContext,
  node: WorkSharingSyntax,
  clauses: Clauses,
): Statement[] {
  if ('loop' in node) return resolveSharedLoop(cx, node, clauses);
  const { sharing, waits } = clauses;
  const { at, end } = node;
  if ('sections' in node) {
    const sections = node.sections.map(({ body, at }) =>
      resolveBody(inside(cx, 'SECTION', at), body),
    );
    return [{ kind: 'sections', sections, sharing, waits, at, end }];
  }
  const copyPrivate = listsOf(cx, node.clauses, 'copyprivate');
  const name = node.kind === 'ompSingle' ? 'SINGLE' : 'WORKSHARE';
  const body = resolveBody(inside(cx, name, at), node.body);
  return [
    { kind: 'single', body, copyPrivate, sharing, waits: waits || copyPrivate.length > 0, at, end },
  ];
}

function resolveSharedLoop(
  outer: StatementContext,
  node: ast.OmpDo,
  { sharing, listed, waits, chunk }: Clauses,
): Statement[] {
  const { at, end } = node;
  const before = labelOf(outer, node.loop);
  const nest = associatedLoops(outer, node);
  const loops = guarded(outer, () => resolveControls(outer, nest, listed)) ?? [];
  const ordered = findClause(node.clauses, 'ordered') !== undefined;
  const innermost = nest[nest.length - 1];
  if (ordered) guarded(outer, () => checkOneOrdered(innermost.body, describeFirstIteration(loops)));

  let inner = inside(outer, 'DO', at, { ordered });
  const entered = nest.map((loop) => {
    const enclosing = enterLoop(inner, loop);
    inner = { ...inner, enclosing };
    return enclosing;
  });
  const body = resolveLoopBody(inner, innermost, entered[entered.length - 1]);
  // These labels are outside the iterations, so a jump to one is refused.
  const after = nest.flatMap((loop, i) => {
    const exit = madeLabel(outer, entered[i].exit, loop.end.at);
    if (loop === innermost) return exit;
    const labels = [...loop.body, loop.end].flatMap((marker) => labelOf(outer, marker));
    return [...exit, ...madeLabel(outer, entered[i].cycle, loop.end.at), ...labels];
  });
  const schedule = findClause(node.clauses, 'schedule')?.schedule ?? 'unspecified';
  return [
    ...before,
    { kind: 'sharedLoop', loops, schedule, chunk, ordered, body, sharing, waits, at, end },
    ...after,
  ];
}

/** Outermost first. If COLLAPSE is wrong, that is reported, and there is only the outer loop. */
function associatedLoops(cx: Context, { loop, clauses }: ast.OmpDo): ast.DoLoop[] {
  const collapse = findClause(clauses, 'collapse');
  const find = (clause: ast.Expression): ast.DoLoop[] => {
    const depth = constantInteger(cx, clause, 'the number in COLLAPSE');
    if (depth < 1) invalid(clause.at, 'the number in COLLAPSE must be positive');
    const loops = [loop];
    while (loops.length < depth) {
      const [inner, ...rest] = loops[loops.length - 1].body;
      const isAlone = rest.every(({ kind }) => kind === 'continue');
      if (inner?.kind !== 'do' || inner.control.kind !== 'counted' || !isAlone) {
        invalid(
          clause.at,
          `COLLAPSE(${depth}) needs ${depth} DO loops, each with nothing in it but the next`,
        );
      }
      loops.push(inner);
    }
    return loops;
  };
  return (collapse && guarded(cx, () => find(collapse.value))) ?? [loop];
}

function resolveControls(
  cx: StatementContext,
  nest: ast.DoLoop[],
  listed: Clauses['listed'],
): LoopControl[] {
  const outerVariables = new Set<Variable>();
  return nest.map(({ control, at }) => {
    if (control.kind !== 'counted')
      invalid(at, 'a work-sharing DO loop needs a variable and bounds');
    const variable = loopVariable(cx, control.variable, listed);
    const loop = withBounds(cx, wholeVariable(variable, control.variable.at), control, at);
    const bounds = variablesIn([loop.start, loop.end, loop.step]);
    const dependent = bounds.find((bound) => outerVariables.has(bound.variable));
    if (dependent) {
      const what = 'COLLAPSE of a loop whose bounds depend on an outer one';
      unsupported(dependent.at, what, 'collapse fewer loops');
    }
    outerVariables.add(variable);
    return loop;
  });
}

function loopVariable(cx: StatementContext, name: ast.Name, listed: Clauses['listed']): Variable {
  const entity = cx.scope.lookup(name);
  const { type } = cx.unit.typeOf(entity, name.at);
  guardLoopVariable(cx, name);
  if (type.base !== 'integer' || entity.dimensions || !isVariable(entity))
    invalid(name.at, 'the variable of a work-sharing DO loop must be an INTEGER scalar');
  const variable = variableOf(cx, entity, name.at);
  const item = listed.get(variable);
  const conflict = item?.attribute === 'reduction' || item?.attribute === 'firstprivate';
  if (!conflict && !isThreadprivate(variable)) return variable;
  const attribute = conflict ? item.attribute.toUpperCase() : 'THREADPRIVATE';
  const message = `${name.name} is the variable of the loop, so it cannot be ${attribute}`;
  refuse('data-scope', conflict ? item.at : name.at, message);
}

function describeFirstIteration(loops: LoopControl[]): string {
  if (loops.length === 0 || loops.some(({ start }) => start.op !== 'constant'))
    return 'every iteration';
  const values = loops.map(({ variable, start }) => `${variable.variable.name}=${numberOf(start)}`);
  return `every iteration, from ${values.join(', ')} on,`;
}
