/** Marks the frame variables that another procedure or thread can reach, because an address is passed on. */

import type { Procedure, Variable } from '../../program/program.js';
import { referencesOf, walk } from '../../program/tree.js';

export function markVisible({ body }: Procedure): void {
  const variables = new Set<Variable>();
  const escaped = new Set<number | undefined>();
  walk(body, {
    statement(statement) {
      for (const { variable } of referencesOf(statement)) variables.add(variable);
    },
    expression(expression) {
      for (const { variable } of referencesOf(expression)) variables.add(variable);
      if (expression.op === 'address' && !expression.lent)
        escaped.add(expression.of.variable.block);
    },
  });
  for (const variable of variables) variable.visible ||= escaped.has(variable.block);
}
