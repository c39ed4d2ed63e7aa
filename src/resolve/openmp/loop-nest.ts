/** The loops that a directive is associated with: one, or as many as COLLAPSE and ORDERED(n) say. */

import type * as ast from '../../ast/ast.js';
import { invalid, refuse, unsupported } from '../../diagnostics/reporter.js';
import { numberOf } from '../../typed/constants.js';
import type { LoopControl, Statement, Variable } from '../../typed/tree.js';
import { isThreadprivate } from '../../typed/variables.js';
import type { Context } from '../core/context.js';
import { isVariable } from '../core/entities.js';
import { variablesIn } from '../core/folding.js';
import { wholeVariable } from '../expressions/designators.js';
import { constantInteger } from '../expressions/expressions.js';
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
import { enterLoop, resolveLoopBody, type EnclosingLoop } from '../statements/loops.js';
import { cancellable } from './cancel.js';
import { findClause } from './clauses.js';
import type { Directive } from './leaves.js';
import { checkOneOrdered, inside } from './nesting.js';

interface LoopNest {
  /** These four are as in a SharedLoop. */
  loops: LoopControl[];
  innerVariables: Variable[];
  doacross?: LoopControl[];
  body: Statement[];
  /** Whether it has ORDERED without a number. */
  ordered: boolean;
  /** Labels that are outside the iterations, so that a jump to one is refused. */
  before: Statement[];
  after: Statement[];
}

export function resolveLoopNest(outer: StatementContext, directive: Directive): LoopNest {
  const { core } = directive;
  const { loop, clauses, at } = directive.node as ast.OmpDo;
  const before = labelOf(outer, loop);
  const orderedClause = findClause(clauses, 'ordered');
  const collapsed = associatedLoops(
    outer,
    loop,
    'COLLAPSE',
    findClause(clauses, 'collapse')?.value,
  );
  const across =
    orderedClause?.value && associatedLoops(outer, loop, 'ORDERED', orderedClause.value);
  const all = across && across.length > collapsed.length ? across : collapsed;
  const controls = guarded(outer, () => resolveControls(outer, all, directive.listed)) ?? [];
  // OpenMP leaves open how a nest that is not rectangular is divided, so its outer loops will do.
  const rectangular = countRectangular(controls);
  const nest = collapsed.slice(0, Math.max(rectangular, 1));
  const loops = controls.slice(0, nest.length);
  if (orderedClause?.value) {
    const { at } = orderedClause;
    guarded(outer, () => {
      if (across !== all && across?.length !== all.length)
        invalid(at, 'ORDERED(n) must count at least the loops that COLLAPSE does');
      if (rectangular < controls.length)
        unsupported(at, 'ORDERED(n) of a loop whose bounds depend on an outer one');
    });
  }

  const ordered = orderedClause !== undefined && !across;
  const innermost = nest[nest.length - 1];
  if (ordered) guarded(outer, () => checkOneOrdered(innermost.body, describeFirstIteration(loops)));
  const names = across?.map(({ control }) =>
    control.kind === 'counted' ? control.variable.name : '',
  );
  let inner: StatementContext = inside(outer, core === 'SECTIONS' ? 'DO' : core, at, {
    ordered,
    doacross: names,
  });
  const entered = nest.map((each) => {
    const enclosing = enterLoop(inner, each);
    inner = { ...inner, enclosing };
    return enclosing;
  });
  const iteration = resolveIteration(inner, directive, innermost, entered[entered.length - 1]);
  const after = nest.flatMap((each, i) => {
    const exit = madeLabel(outer, entered[i].exit, each.end.at);
    if (each === innermost) return exit;
    const labels = [...each.body, each.end].flatMap((marker) => labelOf(outer, marker));
    return [...exit, ...madeLabel(outer, entered[i].cycle, each.end.at), ...labels];
  });
  const rest = controls.slice(nest.length);
  return {
    loops,
    innerVariables: rest.map(({ variable }) => variable.variable),
    doacross: across && rest,
    body: cancellable(inner, iteration, core === 'TASKLOOP' ? 'taskgroup' : 'iterations'),
    ordered,
    before,
    after,
  };
}

/** With a SCAN, the input phase comes first, whichever side of the directive it is written on. */
function resolveIteration(
  cx: StatementContext,
  { listed }: Directive,
  loop: ast.DoLoop,
  enclosing: EnclosingLoop,
): Statement[] {
  const item = [...listed.values()].find(({ modifier }) => modifier === 'inscan');
  if (!item) return resolveLoopBody(cx, loop, enclosing);
  const scan = loop.body.find((it) => it.kind === 'ompStandAlone' && it.directive === 'SCAN');
  if (scan?.kind !== 'ompStandAlone' || scan.clauses.length === 0) {
    const message = 'REDUCTION(INSCAN, ...) needs SCAN INCLUSIVE or SCAN EXCLUSIVE in its loop';
    cx.resolution.reporter.report('syntax', item.at, message);
    return [];
  }
  const inclusive = scan.clauses[0].kind === 'inclusive';
  const split = loop.body.indexOf(scan);
  const phases = [loop.body.slice(0, split), loop.body.slice(split + 1)];
  const [input, output] = inclusive ? phases : phases.reverse();
  return [
    ...resolveBody(cx, input),
    { kind: 'scan', inclusive, at: scan.at },
    ...resolveLoopBody(cx, { ...loop, body: output }, enclosing),
  ];
}

/** Outermost first. If the number is wrong, that is reported, and there is only the outer loop. */
function associatedLoops(
  cx: Context,
  loop: ast.DoLoop,
  clause: string,
  count: ast.Expression | undefined,
): ast.DoLoop[] {
  const find = (number: ast.Expression): ast.DoLoop[] => {
    const depth = constantInteger(cx, number, `the number in ${clause}`);
    if (depth < 1) invalid(number.at, `the number in ${clause} must be positive`);
    const loops = [loop];
    while (loops.length < depth) {
      const [inner, ...rest] = loops[loops.length - 1].body;
      const isAlone = rest.every(({ kind }) => kind === 'continue');
      if (inner?.kind !== 'do' || inner.control.kind !== 'counted' || !isAlone) {
        invalid(
          number.at,
          `${clause}(${depth}) needs ${depth} DO loops, each with nothing in it but the next`,
        );
      }
      loops.push(inner);
    }
    return loops;
  };
  return (count && guarded(cx, () => find(count))) ?? [loop];
}

function resolveControls(
  cx: StatementContext,
  nest: ast.DoLoop[],
  listed: Directive['listed'],
): LoopControl[] {
  return nest.map(({ control, at }) => {
    if (control.kind !== 'counted')
      invalid(at, 'a work-sharing DO loop needs a variable and bounds');
    const variable = loopVariable(cx, control.variable, listed);
    return withBounds(cx, wholeVariable(variable, control.variable.at), control, at);
  });
}

/** How many of the loops, from the outermost, have bounds that depend on none around them. */
function countRectangular(controls: readonly LoopControl[]): number {
  const variables = controls.map(({ variable }) => variable.variable);
  const dependent = controls.findIndex(({ start, end, step }, i) =>
    variablesIn([start, end, step]).some(({ variable }) =>
      variables.slice(0, i).includes(variable),
    ),
  );
  return dependent < 0 ? controls.length : dependent;
}

function loopVariable(cx: StatementContext, name: ast.Name, listed: Directive['listed']): Variable {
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
