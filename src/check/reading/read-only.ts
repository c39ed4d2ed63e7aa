/**
 * Finds the reads of a region that no write can meet, because nothing between the barriers on either
 * side writes their array. They are most of a numerical program's accesses, and need no watching.
 */

import { areApart, mayBeShared, rootOf } from '../../analysis/alias.js';
import { effectsOf } from '../../analysis/effects.js';
import type { Procedure, Program, Variable } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { eachStatement, isWorkshare, listsOf } from '../../program/tree.js';
import type { Facts } from './catalogue.js';

export class ReadOnlyFinder {
  /** By work-sharing construct: what any thread may write while one is in it. */
  private readonly written = new Map<Statement, Variable[] | 'anything'>();

  constructor(private readonly program: Program) {}

  /** It holds only while no team is around that of the region. */
  isReadOnly({ use, reference, procedure, around }: Facts): boolean {
    const variable = rootOf(reference.variable);
    const depth = around.findIndex(isWorkshare);
    const isElement =
      use === 'read' && variable.dimensions.length > 0 && mayBeShared(reference.variable);
    if (!isElement || procedure.kind !== 'region' || depth < 0) return false;
    const written = this.written.get(around[depth]) ?? this.writtenBeside(procedure, around, depth);
    this.written.set(around[depth], written);
    return written !== 'anything' && written.every((other) => areApart(variable, other));
  }

  private writtenBeside({ body }: Procedure, around: readonly Statement[], depth: number) {
    const path = around.slice(0, depth + 1);
    const beside = hasJumps(body)
      ? body
      : [path[depth], ...reach(body, path, 1), ...reach(body, path, -1)];
    const { written, kinds } = effectsOf(this.program, beside);
    // The statements of a nested region or a task are not among those effects, and may write anything.
    return kinds.has('parallel') || kinds.has('task') ? 'anything' : [...written].map(rootOf);
  }
}

/** No jump leaves a work-sharing construct. */
function hasJumps(body: readonly Statement[]): boolean {
  let found = false;
  eachStatement(body, ({ kind }, around) => {
    found ||= (kind === 'goto' || kind === 'switch') && !around.some(isWorkshare);
  });
  return found;
}

/** The statements after or before the last of `path`, as far as a barrier that cannot be missed. */
function reach(body: readonly Statement[], path: readonly Statement[], way: 1 | -1): Statement[] {
  const found: Statement[] = [];
  const meetsBarrier = (list: readonly Statement[], from: number) => {
    for (let index = from; index >= 0 && index < list.length; index += way) {
      if (list[index].kind === 'barrier') return true;
      found.push(list[index]);
    }
    return false;
  };
  for (let depth = path.length - 1; depth >= 0; depth--) {
    const [parent, node] = [depth > 0 ? path[depth - 1] : undefined, path[depth]];
    const list = (parent ? listsOf(parent) : [body]).find((it) => it.includes(node)) ?? [];
    if (meetsBarrier(list, list.indexOf(node) + way)) break;
    if (parent?.kind === 'do' || parent?.kind === 'while') {
      found.push({ ...parent, body: [] });
      meetsBarrier(list, way > 0 ? 0 : list.length - 1);
    } else if (parent !== undefined && parent.kind !== 'scope') {
      found.push(parent);
    }
  }
  return found;
}
