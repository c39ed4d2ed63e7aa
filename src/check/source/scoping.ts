/** Variables that a procedure takes for the ones its caller has, or had last time, and that are not. */

import { diagnostic, related, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Sharing, Variable } from '../../typed/tree.js';
import { isThreadprivate } from '../../typed/variables.js';
import {
  areSame,
  designatorsOf,
  sharingOf,
  type Outline,
  type Placed,
  type StatementOf,
} from './outline.js';

export function scopingMistakes(outline: Outline): Diagnostic[] {
  const constructs = outline.all('parallel', 'sharedLoop', 'sections', 'single');
  const originals = constructs.flatMap((construct) =>
    [...construct.node.sharing.values()].flatMap((it) => originalRead(outline, construct, it)),
  );
  return [
    ...originals,
    ...outline.all('if').flatMap((it) => unsavedLocals(outline, it)),
    ...outline.all('task').flatMap((it) => mergedCopies(outline, it)),
  ];
}

function usesOf(statements: readonly Placed[], variable: Variable) {
  return statements.flatMap((placed) =>
    placed.uses
      .filter((it) => areSame(it.designator.variable, variable))
      .map((it) => ({ ...it, placed })),
  );
}

/** The construct sets its private copy of a global variable, and calls what reads the original. */
function originalRead(outline: Outline, { node }: Placed, sharing: Sharing): Diagnostic[] {
  const { variable, attribute } = sharing;
  const isGlobal = variable.isGlobal || variable.placement?.block.common !== undefined;
  if (!isGlobal || attribute === 'shared' || attribute === 'reduction') return [];
  const inside = outline.within(node);
  const stores = usesOf(inside, variable).filter(({ use, placed }) => {
    return use === 'write' && sharingOf(variable, placed.around) === sharing;
  });
  const isLoopVariable =
    node.kind === 'sharedLoop' && node.loops.some((it) => it.variable.variable === variable);
  if (stores.length === 0 && !isLoopVariable) return [];
  const callees = [...outline.unitsCalledBy(inside, true)].flatMap((unit) => outline.of(unit));
  const uses = usesOf(callees, variable);
  // A callee that sets it either has its own use for it, or races.
  if (uses.length === 0 || uses.some(({ use }) => use !== 'read')) return [];
  const [{ designator, placed }] = uses;
  const { name } = variable;
  const message = `${placed.unit.name} reads the original ${designator.variable.name}, and not the private copy that its caller has set`;
  return [
    diagnostic('data-scope', designator.at, message, {
      related: [related(sharing.at, `${name} is private only in the text of this construct`)],
      help: `pass ${name} as an argument, or make it THREADPRIVATE in place of PRIVATE`,
    }),
  ];
}

/** A MERGEABLE task sets its copy of a variable, and the next use of the original is a read. */
function mergedCopies(outline: Outline, task: Placed<StatementOf<'task'>>): Diagnostic[] {
  const { node, unit, around } = task;
  if (!node.isMergeable) return [];
  const inside = outline.within(node);
  const statements = outline.of(unit);
  const after = statements.slice(statements.indexOf(task) + 1 + inside.length);
  return [...node.sharing.values()].flatMap((sharing) => {
    const { variable, attribute } = sharing;
    if (attribute !== 'private' && attribute !== 'firstprivate') return [];
    const usesWith = (list: readonly Placed[], meaning: Sharing | undefined) =>
      usesOf(list, variable).filter((it) => sharingOf(variable, it.placed.around) === meaning);
    const store = usesWith(inside, sharing).find(({ use }) => use === 'write');
    const [next] = usesWith(after, sharingOf(variable, around));
    if (store === undefined || next?.use !== 'read') return [];
    const { name } = variable;
    const message = `${name} has the value that the MERGEABLE task gave it if that task was merged, and its old one if not`;
    return diagnostic('data-scope', next.designator.at, message, {
      related: [
        related(store.designator.at, 'this sets a copy or, in a merged task, the original'),
      ],
      help: `take out MERGEABLE, or make ${name} SHARED and wait for the task with TASKWAIT`,
    });
  });
}

/** `IF (FIRST) THEN` works out a local once, but only FIRST is saved. Each thread has its own locals. */
function unsavedLocals(outline: Outline, guard: Placed): Diagnostic[] {
  const { node, unit, around } = guard;
  if (node.kind !== 'if' || around.length > 0 || !outline.reachedInTeam.has(unit)) return [];
  const [{ condition }, ...others] = node.branches;
  if (condition === undefined || others.length > 0) return [];
  const inside = outline.within(node);
  const assigned = inside.flatMap((it) => (it.node.kind === 'assignment' ? [it.node.target] : []));
  const flag = designatorsOf(condition).find(({ variable }) => {
    const isKept = variable.placement?.block.lifetime === 'program' && !isThreadprivate(variable);
    return isKept && assigned.some((it) => it.variable === variable);
  });
  if (flag === undefined) return [];
  const statements = outline.of(unit);
  const after = statements.slice(statements.indexOf(guard) + 1 + inside.length);
  const outside = statements.filter((it) => !it.around.includes(node));
  return [...new Map(assigned.map((it) => [it.variable, it])).values()].flatMap(
    ({ variable, at }) => {
      const isLocal = variable.placement?.block.lifetime === 'call' && !variable.isResult;
      const read = usesOf(after, variable).find(({ placed }) => placed.around.length === 0);
      if (!isLocal || !read || usesOf(outside, variable).some(({ use }) => use !== 'read'))
        return [];
      const message = `${variable.name} is set only while ${flag.variable.name} says so, and is not saved: another thread's call finds it without a value`;
      return diagnostic('uninitialized', read.designator.at, message, {
        related: [related(at, `this sets the calling thread's own ${variable.name}`)],
        help: `add SAVE ${variable.name}, and make the first call before the region`,
      });
    },
  );
}
