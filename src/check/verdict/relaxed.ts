/**
 * The observed runs see every write at once, and the source tells only of the usual ways to wait.
 * So a program with flags is also tried under relaxed memory, where a flush that is missing shows.
 */

import type { Runnable } from '../../compile/compile.js';
import { locateFinding } from '../../compile/locate.js';
import type { Conflict, Access } from '../detector/evidence.js';
import { unfencedFinding } from '../report/findings.js';
import { idOf, isWrite, siteOf } from '../report/wording.js';
import type { Trial } from '../runs/trials.js';
import type { Mistake } from './verdict.js';
import type { Witnesses } from '../runs/witness.js';

function isInLoop({ context }: Access): boolean {
  return context.work?.node.construct === 'do';
}

function spinsOnStaleFlag({ fault }: Trial): boolean {
  return fault?.code === 'missing-flush';
}

function staleSpinOf(trial: Trial | undefined): Mistake[] {
  if (trial?.fault === undefined || !spinsOnStaleFlag(trial)) return [];
  return [{ diagnostic: trial.fault, seen: { trials: [trial], shows: 'ending' } }];
}

/** Yields the `mistakes` of the `observed` runs, as relaxed memory corrects them. */
export async function correctByRelaxedMemory(
  mistakes: Mistake[],
  observed: readonly Trial[],
  witnesses: Witnesses,
  runnable: Runnable,
): Promise<Mistake[]> {
  const errors = mistakes.filter(({ diagnostic }) => diagnostic.severity === 'error');
  if (errors.length === 0)
    return [...mistakes, ...(await relaxedOnlyMistakes(observed, witnesses, runnable))];

  // The races may be those of a handshake whose flag no flush gives away.
  const flagTests = errors
    .flatMap((mistake) => mistake.races ?? [])
    .flatMap(({ earlier, later }) => [earlier, later])
    .filter((access) => !isWrite(access) && access.facts.tested && !isInLoop(access))
    .map((access) => runnable.sites[siteOf(access)]);
  if (flagTests.length === 0 || !errors.every(({ races }) => races)) return mistakes;
  const isAtFlagTest = ({ fault }: Trial) =>
    flagTests.some(({ file, line }) => file === fault?.file && line === fault.line);
  const spin = staleSpinOf(
    await witnesses.relaxed((it) => spinsOnStaleFlag(it) && isAtFlagTest(it), false),
  );
  const isBetweenIterations = ({ earlier, later }: Conflict) =>
    isInLoop(earlier) && isInLoop(later);
  if (spin.length === 0) return mistakes;
  return [...spin, ...mistakes.filter(({ races }) => races?.some(isBetweenIterations) ?? true)];
}

/** What goes wrong in a program whose observed runs were sound. */
async function relaxedOnlyMistakes(
  observed: readonly Trial[],
  witnesses: Witnesses,
  runnable: Runnable,
): Promise<Mistake[]> {
  if (!observed.some(({ evidence }) => evidence.hasFlags)) return [];
  const pairs = [...new Map(observed.flatMap(({ evidence }) => [...evidence.unfenced])).values()];
  const goesWrong = (it: Trial) => spinsOnStaleFlag(it) || it.evidence.races.size > 0;
  const trial = await witnesses.relaxed(goesWrong, pairs.length > 0);
  if (trial === undefined || spinsOnStaleFlag(trial)) return staleSpinOf(trial);
  pairs.sort((a, b) => idOf(a.earlier) - idOf(b.earlier));
  const [race] = trial.evidence.races.values();
  const diagnostic = locateFinding(unfencedFinding(pairs, race), runnable);
  return [{ diagnostic, seen: { trials: [trial], shows: 'stale' } }];
}
