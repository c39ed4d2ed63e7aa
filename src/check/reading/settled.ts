/** Finds the private scalars that are plainly set before they are read, and so need no watching. */

import type { Variable } from '../../program/program.js';
import { listsOf } from '../../program/tree.js';
import type { Facts } from './catalogue.js';

/** Whether every way to `read` leads through `write`. */
function precedes(write: Facts, read: Facts): boolean {
  const { statement, around, procedure, reference } = write;
  const isLoop = statement.kind === 'do' || statement.kind === 'workshare';
  if (isLoop && read.around.includes(statement)) return true;
  if (statement.kind !== 'assign' || reference.substring !== undefined) return false;
  const parent = around.at(-1);
  const lists = parent ? listsOf(parent) : [procedure.body];
  const list = lists.find((it) => it.includes(statement)) ?? [];
  const from = list.indexOf(statement);
  const to = list.indexOf(read.around[around.length] ?? read.statement);
  return from < to && list.slice(from, to).every(({ kind }) => kind !== 'label');
}

export function settledVariables(references: readonly Facts[]): Set<Variable> {
  const settled = new Set<Variable>();
  const uses = new Map<Variable, Facts[]>();
  for (const facts of references) {
    const { variable } = facts.reference;
    if (variable.visible || variable.sharing === undefined) continue;
    if (!uses.has(variable)) uses.set(variable, []);
    uses.get(variable)?.push(facts);
  }
  for (const [variable, all] of uses) {
    const writes = all.filter(({ use }) => use === 'write');
    const beginsUndefined = writes.some(({ statement }) => statement.kind === 'undefine');
    const isSafe = (read: Facts) =>
      (read.use === 'write' && read.statement.kind !== 'atomic') ||
      writes.some((write) => precedes(write, read));
    if (!beginsUndefined || (variable.dimensions.length === 0 && all.every(isSafe))) {
      settled.add(variable);
    }
  }
  return settled;
}
