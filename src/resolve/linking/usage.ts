/**
 * Finds out what the whole program does with each dummy argument, so that a call passes only what
 * is needed and a procedure checks only what can go wrong.
 */

import { passedDummy } from '../../typed/procedures.js';
import type { Call, Dummy, Expression, ProgramUnit, Statement } from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import { bodiesOf, expressionsOf, visitExpression } from '../../typed/walk.js';

type Property = 'accessed' | 'mayOverrun' | 'mayBeAbsent' | 'mayBeOutside';

/** A dummy argument is passed on, as it is, to another. */
interface Passing {
  from: Dummy;
  to: Dummy;
}

export function analyzeUsage(units: readonly ProgramUnit[], calls: readonly Call[]): void {
  const passings = calls.flatMap(noteCall);
  const dummies: Dummy[] = [];
  for (const { procedures } of units) {
    const appearances = new Map<Dummy, number>();
    for (const dummy of procedures.flatMap((procedure) => procedure.dummies))
      appearances.set(dummy, (appearances.get(dummy) ?? 0) + 1);
    for (const [dummy, count] of appearances) {
      dummy.accessed = dummy.used && !dummy.isProcedure;
      dummy.mayOverrun =
        !dummy.isProcedure && (dummy.mayOverrun || (dummy.used && mayOutgrowActual(dummy)));
      dummy.mayBeAbsent ||= dummy.optional ?? count < procedures.length;
      dummies.push(dummy);
    }
  }
  const backwards = passings.map(({ from, to }) => ({ from: to, to: from }));
  spread('accessed', dummies, backwards);
  spread('mayOverrun', dummies, backwards);
  spread('mayBeAbsent', dummies, passings);
  spread('mayBeOutside', dummies, passings);
  const checked = units.flatMap(checkedByCaller);
  for (const dummy of reachedFrom(checked, backwards)) dummy.mayBeOutside = false;
}

function noteCall({ callee, args }: Call): Passing[] {
  const dummies = callee.kind === 'procedure' ? callee.dummies : [];
  for (const dummy of dummies.slice(args.length)) dummy.mayBeAbsent = true;
  return args.flatMap((actual, i) => {
    if (!actual) return [];
    const [from, to] = [passedDummy(actual), dummies.at(i)];
    if (from && callee.kind !== 'procedure') from.mayOverrun = true;
    if (to && actual.op === 'designator' && actual.path.length > 0) to.mayBeOutside = true;
    else if (to && actual.op === 'designator' && actual.variable.address)
      to.mayBeOutside = to.mayBeWild = true;
    return from && to ? { from, to } : [];
  });
}

/** An array, or a string that has a length of its own. */
function mayOutgrowActual({ rank, type, assumesLength, size }: Dummy): boolean {
  return rank > 0 || (type === CHARACTER && !assumesLength && size !== 1);
}

/**
 * The dummy arguments for which a wrong element is best refused at the call, where its subscript
 * can be named: those that every call uses, and those whose test would slow a loop or a construct.
 */
function checkedByCaller({ procedures, body }: ProgramUnit): Dummy[] {
  const candidates = procedures.flatMap(({ dummies }) =>
    dummies.filter((dummy) => dummy.mayBeOutside),
  );
  const checked = new Set(
    candidates.filter(
      ({ rank, type, isProcedure }) => rank > 0 || type === CHARACTER || isProcedure,
    ),
  );
  const onlyLocated = new Set<Expression>();
  function visit(statements: readonly Statement[], isCertain: boolean, inLoop: boolean): void {
    for (const statement of statements) {
      const isChoice = statement.kind === 'if' || statement.kind === 'select';
      if ('sharing' in statement) for (const dummy of candidates) checked.add(dummy);
      for (const root of expressionsOf(statement)) {
        visitExpression(root, (part) => {
          const located = part.op === 'intrinsic' && part.name === 'LOC' ? part.args[0] : undefined;
          if (located && passedDummy(located)?.mayBeWild) onlyLocated.add(located);
          if (part.op !== 'designator' || onlyLocated.has(part)) return;
          const { sizedBy = [] } = part.variable;
          const used = inLoop || (isCertain && statement.kind !== 'call') ? [part.variable] : [];
          for (const { dummy } of [...used, ...sizedBy]) if (dummy) checked.add(dummy);
        });
      }
      for (const inner of bodiesOf(statement)) visit(inner, false, inLoop || !isChoice);
      isCertain &&= statement.kind === 'assignment';
    }
  }
  if (checked.size < candidates.length) visit(body, procedures.length === 1, false);
  return [...checked];
}

function spread(property: Property, dummies: Dummy[], edges: Passing[]): void {
  const sources = dummies.filter((dummy) => dummy[property]);
  for (const dummy of reachedFrom(sources, edges)) dummy[property] = true;
}

function reachedFrom(sources: Dummy[], edges: Passing[]): Set<Dummy> {
  const successors = new Map<Dummy, Dummy[]>(edges.map(({ from }) => [from, []]));
  for (const { from, to } of edges) successors.get(from)?.push(to);
  const reached = new Set(sources);
  for (const dummy of reached) for (const next of successors.get(dummy) ?? []) reached.add(next);
  return reached;
}
