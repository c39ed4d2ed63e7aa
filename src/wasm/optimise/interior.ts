/**
 * A loop over a grid often asks whether it is at an edge, as in `IF (I .EQ. 1 .OR. J .EQ. N)`.
 * Between its first and last iterations the answer is usually the same throughout. That can be
 * tested once, and what is left of the body may then do without branches and checks.
 */

import { all, apply, intOf, isComparison, not, typed } from '../ir/build.js';
import type { Operation, Step, Affine, Value } from '../ir/nodes.js';
import { mapBodies, neverEnds } from '../ir/walk.js';
import type { Preheader } from './preheader.js';
import { removeJumps } from './clean-up.js';

/** A constant up to this is taken for a lower edge, and any other bound for an upper one. */
const HIGHEST_LOWER_EDGE = 3;

export interface Interior {
  body: Step[];
  /** What must hold for the body to be right. */
  tests: Value[];
}

/** The likely truth of `index <relation> edge`, away from the edges. */
function likelyTruth({ operator, args }: Operation): boolean | undefined {
  const relation = /^i32\.(eq|ne|[lg][te]_s)$/.exec(operator)?.[1];
  if (relation === undefined) return undefined;
  if (relation.length === 2) return relation === 'ne';
  const isAbove = (intOf(args[1]) ?? Infinity) <= HIGHEST_LOWER_EDGE;
  return isAbove === (relation[0] === 'g');
}

/** Whether `index <relation> edge` holds in every iteration, with no wrapping on the way. */
function holdsThroughout(relation: string, index: Affine, edge: Value, last: Value): Value {
  const wide = (value: Value): Value => apply('i64.extend_s', value);
  const first = wide(index.first);
  const final = apply(
    'i64.add',
    first,
    apply('i64.mul', apply('i64.extend_u', last), wide(index.step)),
  );
  const atBothEnds = (name: string): Value =>
    all([first, final].map((end) => typed(name, end, wide(edge))));
  const unwrapped = apply('i64.eq', final, apply('i64.extend_s', apply('i32.wrap', final)));
  const holds =
    relation === 'ne'
      ? apply('i32.or', atBothEnds('lt_s'), atBothEnds('gt_s'))
      : atBothEnds(relation);
  return all([unwrapped, holds]);
}

/** Yields nothing for a body that asks nothing about its iteration. `last` is as in Trips. */
export function interiorOf(body: Step[], last: Value, preheader: Preheader): Interior | undefined {
  const tests: Value[] = [];
  let asksAboutIteration = false;

  const decide = (condition: Value): boolean | undefined => {
    if (!isComparison(condition)) return undefined;
    const truth = likelyTruth(condition);
    if (truth === undefined || !preheader.isInvariant(condition.args[1])) return undefined;
    const fact = (truth ? condition : not(condition)) as Operation;
    const [index, edge] = fact.args;
    if (index.op === 'affine') {
      asksAboutIteration = true;
      tests.push(holdsThroughout(fact.operator.slice(4), index, edge, last));
    } else if (preheader.isInvariant(index)) {
      tests.push(fact);
    } else {
      return undefined;
    }
    return truth;
  };

  const list = (steps: Step[], out: Step[] = []): Step[] => {
    for (const step of steps) {
      if (neverEnds(out)) break;
      const truth =
        step.kind === 'if' && step.expect === undefined ? decide(step.condition) : undefined;
      if (step.kind === 'if' && truth !== undefined) list(truth ? step.then : step.else, out);
      else out.push(mapBodies(step, list));
    }
    return out;
  };

  const decided = list(body);
  return asksAboutIteration ? { body: removeJumps(decided), tests } : undefined;
}
