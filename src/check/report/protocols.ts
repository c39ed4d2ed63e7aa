/** The next step where threads wait for each other on flags of their own, and that goes wrong. */

import { sameVariable } from '../../analysis/alias.js';
import type { Diagnostic, Place } from '../../diagnostics/diagnostic.js';
import type { Conflict } from '../detector/evidence.js';
import type { Catalogue, Facts } from '../reading/catalogue.js';
import { isWrite } from './wording.js';

/** For a race in code that has a wait before it. */
export function protocolRemedy(
  { earlier, later }: Conflict,
  { references }: Catalogue,
  sites: readonly Place[],
): string | undefined {
  if (earlier.context.work || later.context.work) return undefined;
  const [write, other] = (isWrite(later) ? [later, earlier] : [earlier, later]).map(
    (it) => it.facts,
  );
  const near = references.filter(({ procedure }) => procedure === write.procedure);
  const wait = near.findLast((it) => it.wait && it.isFlag && it.id < Math.min(write.id, other.id));
  if (wait === undefined || write.procedure !== other.procedure) return undefined;
  const line = (facts: Facts) => `line ${sites[facts.reference.at].line}`;
  const waits = near.filter((it) => it.wait === wait.wait && it.isFlag);
  const stores = near.filter(({ raises, reference }) => {
    return raises && waits.some((it) => sameVariable(it.reference.variable, reference.variable));
  });
  const before = stores.filter(({ id }) => id < wait.id);
  const between = stores.find(({ id }) => id > wait.id && id < write.id);
  const isReleased = stores.some(({ id }) => id > write.id);
  const { name } = (between ?? waits[0]).reference.variable;
  if (between && isReleased && between.reference.subscripts.length === 0) {
    return `testing ${name} at ${line(wait)} and setting it at ${line(between)} is not one step, so two threads can both get past: use CRITICAL, or an OMP lock`;
  }
  if (between && !isReleased) {
    return `set ${name} after ${write.reference.variable.name} is written: ${line(between)} announces it before ${line(write)} has made it`;
  }
  if (!isReleased || before.length === 0) return undefined;
  if (write.reference.subscripts.length > 0 && before.length === 1 && waits.length === 1) {
    return `${name} may still be set from the round before when another thread tests it, since ${line(before[0])} clears it too late: clear it before the region, or put a BARRIER after that line`;
  }
  return `two threads can both get past the wait at ${line(wait)}, so it does not keep one out: --steps on the replay shows how`;
}

/** For a deadlock: what is wrong with a loop that spins in it, if the source shows that. */
export function spinRemedy(
  deadlock: Diagnostic,
  { references }: Catalogue,
  sites: readonly Place[],
): string | undefined {
  const places = [deadlock, ...(deadlock.related ?? [])];
  const isThere = (at: number) =>
    places.some(({ file, line }) => file === sites[at].file && line === sites[at].line);
  const tests = references.filter(({ tested, use, reference, wait }) => {
    return tested && use === 'read' && (isThere(reference.at) || (wait && isThere(wait.at)));
  });
  if (
    tests.some(
      ({ wait, around }) =>
        wait && around.at(-1)?.kind === 'critical' && !wait.effects.kinds.has('critical'),
    )
  ) {
    return 'do not wait inside CRITICAL: the thread that would end the wait cannot get in';
  }
  const isCopy = ({ reference: { variable } }: Facts) =>
    variable.sharing?.attribute === 'firstprivate' || variable.sharing?.attribute === 'private';
  const copy = tests.find(isCopy)?.reference.variable;
  if (copy === undefined || tests.some(({ wait }) => wait)) return undefined;
  return `${copy.name} is ${copy.sharing?.attribute.toUpperCase()}, so each thread waits on its own copy, which no other can set: make it SHARED`;
}
