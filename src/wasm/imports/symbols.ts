/** The names of a module's imports: an entry of `table.ts` and its constants, as JSON. */

import { sideTable } from '../../analysis/side-table.js';
import type { Procedure, Program } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { eachStatement } from '../../program/tree.js';
import type { Entry } from './table.js';

const statementsOf = sideTable(({ body }: Procedure): Statement[] => {
  const statements: Statement[] = [];
  eachStatement(body, (node) => statements.push(node));
  return statements;
});

/** A statement is spelt as the procedure that it is `within`, and its position there. */
export function symbolOf(entry: Entry, within?: { procedure: Procedure; index: number }): string {
  const spell = (part: Entry[number]) =>
    typeof part === 'object' && within
      ? [within.index, statementsOf(within.procedure).indexOf(part)]
      : part;
  return JSON.stringify(entry.map(spell));
}

export function entryOf(symbol: string, { procedures }: Program): Entry {
  const parts = JSON.parse(symbol) as (string | number | boolean | number[])[];
  return parts.map((part) =>
    Array.isArray(part) ? statementsOf(procedures[part[0]])[part[1]] : part,
  ) as Entry;
}
