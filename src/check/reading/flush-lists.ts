/**
 * Flushes whose lists have nothing in common may be swapped, with the accesses beside them. So a
 * flush orders a flag against other data only if it names both.
 */

import { sameVariable } from '../../analysis/alias.js';
import type { Finding } from '../../diagnostics/fault.js';
import type { Variable } from '../../program/program.js';
import type { Statement, StatementOf } from '../../program/statements.js';
import { listsOf } from '../../program/tree.js';
import type { Catalogue, Facts } from './catalogue.js';

/** The FLUSH directives that stand right before or after a statement, if all of them have lists. */
function listsBeside(facts: Facts, statement: Statement, step: 1 | -1) {
  const { around, procedure } = facts;
  const lists = [procedure.body, ...around.flatMap(listsOf)];
  const list = lists.find((it) => it.includes(statement)) ?? [];
  const flushes: StatementOf<'flush'>[] = [];
  for (let at = list.indexOf(statement) + step; at >= 0 && at < list.length; at += step) {
    const node = list[at];
    if (node.kind === 'flush') flushes.push(node);
    else if (node.kind !== 'label') break;
  }
  const found = flushes.flatMap(({ set, at }) =>
    set === 'thread-visible' ? [] : [{ at, variables: set.map(({ start }) => start.variable) }],
  );
  return found.length === flushes.length ? found : [];
}

/** A flush beside the access of a flag whose list has other variables, which none names with the flag. */
function flushApart(facts: Facts, statement: Statement, step: 1 | -1) {
  const isFlag = (it: Variable) => sameVariable(it, facts.reference.variable);
  const flushes = listsBeside(facts, statement, step);
  const together = flushes
    .filter(({ variables }) => variables.some(isFlag))
    .flatMap((it) => it.variables);
  const isApart = (it: Variable) =>
    !together.some((other) => sameVariable(it, other)) && !isFlag(it);
  const flush = flushes.find(({ variables }) => variables.some(isApart));
  if (flush === undefined) return [];
  const names = flush.variables.filter(isApart).map(({ name }) => name);
  return [{ at: flush.at, names: names.join(', '), flag: facts.reference }];
}

function isLive(catalogue: Catalogue) {
  return (facts: Facts) => catalogue.isLive(facts.procedure);
}

/** A handshake that flushes its data and its flag apart, as older books print it. */
export function dataFlushedApart(catalogue: Catalogue): Finding | undefined {
  const found = catalogue.references.filter(isLive(catalogue)).flatMap((facts) => {
    if (facts.raises === 'flag') return flushApart(facts, facts.statement, -1);
    return facts.wait && facts.isFlag ? flushApart(facts, facts.statement, 1) : [];
  });
  const [first, ...others] = [...new Map(found.map((it) => [it.at, it])).values()];
  if (first === undefined) return undefined;
  const { at, names, flag } = first;
  const { name } = flag.variable;
  return {
    code: 'missing-flush',
    message: `${names} and the flag ${name} are flushed apart, so a compiler may swap the two, and the handshake may fail`,
    at,
    related: [{ at: flag.at, message: 'the flag' }, ...others.map(leavesFlagOut)],
    help: `name both in one list: FLUSH(${names}, ${name})`,
  };
}

/** A thread sets its own flag, flushes it, and flushes another's before it tests that. */
export function flagsFlushedApart(catalogue: Catalogue): Finding | undefined {
  const stores = catalogue.references.filter(
    (it) => it.raises !== undefined && isLive(catalogue)(it),
  );
  const [first, ...others] = stores.flatMap((facts) => flushApart(facts, facts.statement, 1));
  if (first === undefined) return undefined;
  const { at, names, flag } = first;
  const { name } = flag.variable;
  return {
    code: 'missing-flush',
    message: `no FLUSH names both ${name} and ${names}, so the two may be swapped, and two threads can each miss the other's flag`,
    at,
    related: [{ at: flag.at, message: 'the flag is set here' }, ...others.map(leavesFlagOut)],
    help: `name both in one list: FLUSH(${name}, ${names})`,
  };
}

export function hasFlushLists({ references }: Catalogue): boolean {
  return references.some(({ statement }) => statement.kind === 'flush');
}

function leavesFlagOut({ at, flag }: ReturnType<typeof flushApart>[number]) {
  return { at, message: `this does not name ${flag.variable.name} either` };
}
