/** A list of statements in the making, and what must happen however it is left. */

import { jump, label } from '../build/build.js';
import type { Label, Statement } from '../../program/statements.js';
import { mapBodies, walk } from '../../program/tree.js';

export class Block {
  readonly statements: Statement[] = [];
  /** Whether it holds an `allocate` that no `scope` encloses yet. */
  allocates = false;
  /** Runs at its end, and before each jump or RETURN that leaves it. */
  cleanup: Statement[] = [];
  /** Makes labels for a block that has a cleanup. */
  newLabel?: () => Label;

  /** Its statements and then `rest`, with its cleanup, in a `scope` if they need one. */
  close(rest: Statement[] = []): Statement[] {
    const { cleanup, newLabel } = this;
    const all = this.statements.concat(rest);
    const body = newLabel ? withCleanup(all, cleanup, newLabel) : all;
    return this.allocates ? [{ kind: 'scope', body }] : body;
  }
}

function withCleanup(body: Statement[], cleanup: Statement[], newLabel: () => Label): Statement[] {
  const own = new Set<Label>();
  walk(body, {
    statement(statement) {
      if (statement.kind === 'label') own.add(statement.label);
    },
  });
  const guard = (statements: readonly Statement[]): Statement[] =>
    statements.flatMap((statement) => {
      const leaves =
        statement.kind === 'return' || (statement.kind === 'goto' && !own.has(statement.label));
      if (leaves) return [...cleanup, statement];
      if (statement.kind !== 'switch') return mapBodies(statement, guard);
      // Each case that leaves goes by way of a jump of its own.
      const next = newLabel();
      const detours: Statement[] = [];
      const cases = statement.cases.map((choice) => {
        if (own.has(choice.label)) return choice;
        const detour = newLabel();
        detours.push(label(detour), ...cleanup, jump(choice.label, statement.at));
        return { ...choice, label: detour };
      });
      if (detours.length === 0) return statement;
      return [{ ...statement, cases }, jump(next, statement.at), ...detours, label(next)];
    });
  return guard(body).concat(cleanup);
}
