/**
 * Old programs expect a local to keep its value between calls. A procedure in a cycle of calls gets a
 * fresh frame each time, although in such a program the cycle is seldom taken. So it leaves its locals
 * in static storage when it returns, and the next call starts with them.
 */

import { variableUsageOf } from '../../analysis/uses.js';
import { fixedSizeOf, type Procedure, type Site, type Variable } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { mapBodies } from '../../program/tree.js';
import { assign, evaluate, int, load, service, whole } from '../build/build.js';

export interface Allotments {
  /** Yields the address of so many new bytes of static storage. */
  newStatic(size: number): number;
  /** Yields a `Variable.block` that nothing has yet. */
  newBlock(): number;
}

function copy(to: Variable, from: Variable, size: number, at: Site): Statement {
  if (to.dimensions.length === 0 && to.type !== 'u8') return assign(whole(to), load(whole(from)));
  const spans = [to, from].map((variable) => ({ start: whole(variable), length: int(size) }));
  return evaluate(service('copy', at, ...spans));
}

export function withKeptLocals(
  procedure: Procedure,
  { newStatic, newBlock }: Allotments,
): Procedure {
  const { at } = procedure;
  const pairs = [...variableUsageOf(procedure).named].flatMap((local) => {
    const size = local.role === 'local' && local.storage.class === 'frame' && fixedSizeOf(local);
    if (!size || local.isDescriptor) return [];
    const storage = { class: 'static', address: newStatic(size) } as const;
    const kept: Variable = {
      ...local,
      name: '',
      role: 'temporary',
      storage,
      block: newBlock(),
      visible: true,
    };
    return { local, kept, size };
  });
  const keeping = () => pairs.map(({ local, kept, size }) => copy(kept, local, size, at));
  const beforeReturns = (list: readonly Statement[]): Statement[] =>
    list.flatMap((node) =>
      node.kind === 'return' ? [...keeping(), node] : mapBodies(node, beforeReturns),
    );
  const restoring = pairs.map(({ local, kept, size }) => copy(local, kept, size, at));
  return { ...procedure, body: [...restoring, ...beforeReturns(procedure.body), ...keeping()] };
}
