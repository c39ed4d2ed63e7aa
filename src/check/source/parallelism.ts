/** Directives that make nothing run in parallel, or everything run on every thread. */

import { diagnostic, related, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Statement } from '../../typed/tree.js';
import { callsIntrinsic, designatorsOf, sharingOf } from './outline.js';
import type { Outline, Placed, StatementOf } from './outline.js';

export const WRITE_PARALLEL_DO = 'write PARALLEL DO';

export function missingParallelism(outline: Outline): Diagnostic[] {
  return [
    ...outline.all('sharedLoop').flatMap((it) => serialLoop(outline, it)),
    ...outline.all('parallel').flatMap((it) => repeatedLoop(outline, it)),
    ...outline.all('assignment').flatMap((it) => teamSizeOutside(outline, it)),
  ];
}

function onlyStatementOf(body: readonly Statement[]): Statement | undefined {
  const statements = body.filter(({ kind }) => kind !== 'label');
  return statements.length === 1 ? statements[0] : undefined;
}

function serialLoop(outline: Outline, loop: Placed<StatementOf<'sharedLoop'>>): Diagnostic[] {
  const { node } = loop;
  if (node.isAlone) return [];
  if (!outline.mayRunInTeam(loop)) {
    const message =
      'this DO directive is outside any PARALLEL region, so one thread runs the whole loop';
    const help = 'write PARALLEL DO, or reach it from a region';
    return [diagnostic('no-parallelism', node.at, message, { help })];
  }
  const block = onlyStatementOf(node.body);
  if (block?.kind !== 'ordered' && block?.kind !== 'critical') return [];
  // A block of one plain statement, or of nothing but output, is as small as it can be.
  const inside = outline.within(block);
  const isSmall = inside.length < 2 || inside.every((it) => it.node.kind === 'io');
  if (isSmall && inside.every(({ calls }) => calls.length === 0)) return [];
  const name = block.kind.toUpperCase();
  const message = `the whole body of this loop is ${name}, so its iterations run one at a time`;
  return [
    diagnostic('no-parallelism', block.at, message, {
      related: [related(node.at, 'the loop')],
      help: `move the work that needs no shared data out of the ${name} block`,
    }),
  ];
}

/** A region that is one DO loop over shared data, in which nothing tells the threads apart. */
function repeatedLoop(outline: Outline, { node }: Placed<StatementOf<'parallel'>>): Diagnostic[] {
  const loop = onlyStatementOf(node.body);
  if (loop?.kind !== 'do' || node.league) return [];
  const inside = outline.within(node);
  const plain = ['assignment', 'do', 'if', 'label', 'critical', 'atomic', 'io'];
  const tellsApart = (it: Placed) =>
    !plain.includes(it.node.kind) ||
    it.calls.length > 0 ||
    callsIntrinsic(it, 'OMP_GET_THREAD_NUM') ||
    it.uses.some(({ designator }) => designator.variable.placement?.block.lifetime === 'thread');
  const { variable } = loop.control.variable;
  const computesWithIndex = outline.within(loop).some(({ node: it }) => {
    const values = it.kind === 'assignment' ? [it.target, it.value] : [];
    return designatorsOf(...values).some((part) => part.variable === variable);
  });
  if (!computesWithIndex || inside.some(tellsApart)) return [];
  const message = 'every thread runs the whole of this loop, since no DO directive shares it out';
  return [
    diagnostic('no-parallelism', loop.control.at, message, {
      related: [related(node.at, 'PARALLEL only starts the team')],
      help: WRITE_PARALLEL_DO,
    }),
  ];
}

function teamSizeOutside(
  outline: Outline,
  placed: Placed<StatementOf<'assignment'>>,
): Diagnostic[] {
  const { target, value } = placed.node;
  if (value.op !== 'intrinsic' || value.name !== 'OMP_GET_NUM_THREADS') return [];
  if (outline.mayRunInTeam(placed)) return [];
  const uses = outline.of(placed.unit).flatMap((it) => {
    const own = it.uses.filter(({ designator }) => designator.variable === target.variable);
    return it === placed ? [] : own.map((use) => ({ ...use, it }));
  });
  const inRegion = uses.find(
    ({ it }) => it.node.kind !== 'io' && sharingOf(target.variable, it.around),
  );
  if (inRegion === undefined || uses.some(({ use }) => use === 'write')) return [];
  const { name } = target.variable;
  return [
    diagnostic(
      'no-parallelism',
      value.at,
      `OMP_GET_NUM_THREADS is 1 outside a region, so ${name} is not the size of the team`,
      {
        related: [related(inRegion.designator.at, `each thread takes ${name} for that here`)],
        help: 'call it inside the region',
      },
    ),
  ];
}
