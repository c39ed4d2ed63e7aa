/**
 * A test of a lock is no race, yet its answer may be a matter of who came first. That is the point of
 * a loop that polls. Elsewhere, if the answer decides what is printed, a barrier is likely missing.
 */

import type { Site } from '../../program/program.js';
import type { Runnable } from '../../compile/compile.js';
import { locateFinding } from '../../compile/locate.js';
import { lockTestFinding } from '../report/findings.js';
import type { Trial } from '../runs/trials.js';
import type { Mistake } from './verdict.js';

function tallyAt({ evidence }: Trial, at: Site) {
  return evidence.lockTests.get(at) ?? { made: 0, failed: 0, heldAt: undefined };
}

/** `trials` are runs without an error, which would itself explain why they differ. */
export function unorderedLockTests(trials: readonly Trial[], runnable: Runnable): Mistake[] {
  const [first] = trials;
  // A loop that polls makes more tests in one run than in another.
  const sites = [...first.evidence.lockTests.keys()]
    .filter((at) => trials.every((it) => tallyAt(it, at).made === tallyAt(first, at).made))
    .sort((a, b) => a - b);
  const pairs = trials.flatMap((a, index) =>
    trials.slice(index + 1).map((b) => ({
      runs: [a, b],
      printAlike: a.outcome === b.outcome,
      differing: sites.filter((at) => tallyAt(a, at).failed !== tallyAt(b, at).failed),
    })),
  );
  // The tests are to blame only if runs in which they answer alike also print alike.
  const controls = pairs.filter(({ differing }) => differing.length === 0);
  if (controls.length === 0 || !controls.every(({ printAlike }) => printAlike)) return [];
  const closest = pairs
    .filter(({ printAlike }) => !printAlike)
    .sort((a, b) => a.differing.length - b.differing.length)
    .at(0);
  if (closest === undefined) return [];

  const [at, ...others] = closest.differing;
  const [failing] = closest.runs.sort((a, b) => tallyAt(b, at).failed - tallyAt(a, at).failed);
  const finding = lockTestFinding(at, tallyAt(failing, at).heldAt, others);
  return [
    { diagnostic: locateFinding(finding, runnable), seen: { trials: [failing], shows: 'ending' } },
  ];
}
