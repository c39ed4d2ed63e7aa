/** Finds the ways into a subprogram, and makes them known to the whole program. */

import { related } from '../../diagnostics/diagnostic.js';
import type * as ast from '../../syntax/ast.js';
import type { Entity, Entry } from '../core/entities.js';
import type { UnitContext } from '../expressions/constants.js';

type Heading = Pick<ast.EntryStatement, 'name' | 'dummies' | 'result'>;

export function declareEntries(cx: UnitContext): void {
  const { syntax } = cx.unit;
  const isSubprogram = syntax.kind === 'subroutine' || syntax.kind === 'function';
  if (isSubprogram && syntax.name) declareEntry(cx, { ...syntax, name: syntax.name });
  for (const statement of syntax.body) {
    if (statement.kind !== 'entry') continue;
    if (isSubprogram) declareEntry(cx, statement);
    else
      cx.compilation.reporter.report(
        'syntax',
        statement.at,
        'ENTRY may only be in a SUBROUTINE or FUNCTION',
      );
  }
}

function declareEntry({ compilation, unit }: UnitContext, heading: Heading): void {
  const { reporter, entries } = compilation;
  const { name, at } = heading.name;
  const dummies = new Set<Entity>();
  for (const dummy of heading.dummies) {
    if (dummy.kind === 'star') continue;
    const entity = unit.entity(dummy);
    if (dummies.has(entity) || dummy.name === name) {
      reporter.report('syntax', dummy.at, `${dummy.name} appears twice in the heading of ${name}`);
    }
    entity.dummy ??= { used: false, accessed: false, needsLimit: false, mayBeAbsent: false };
    dummies.add(entity);
  }
  const entry: Entry = {
    name,
    at,
    unit,
    dummies: [...dummies],
    alternateReturns: heading.dummies.filter(({ kind }) => kind === 'star').length,
    procedure: compilation.reserveProcedure(),
  };
  if (unit.syntax.kind === 'function') {
    entry.result = unit.entity(heading.result ?? heading.name);
    entry.result.isResult = true;
  }
  unit.entries.push(entry);
  const earlier = entries.get(name);
  if (earlier)
    reporter.report('syntax', at, `${name} is defined twice`, {
      related: [related(earlier.at, 'first defined here')],
    });
  else entries.set(name, entry);
}
