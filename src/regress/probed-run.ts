/** One more run of a case, with probes, so that the runs that are judged stay as they are. */

import { translate } from '../compile/translate.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { lineKey, Probes, type Line } from '../lower/core/probes.js';
import type { CaseProgram, RunVariant } from './case-program.js';
import { usesOf, type Construct, type ConstructUse } from './constructs.js';

export interface CoveredLine extends Line {
  ran: boolean;
}

export interface Probed {
  /** The lines of the procedures that the program can reach. */
  lines: CoveredLine[];
  uses: (ConstructUse & { ranInTeam: boolean })[];
  /** What ended the run, if the program did not. */
  diagnostic: Diagnostic | undefined;
}

/** Undefined if the source is refused. */
export async function probedRun(
  caseProgram: CaseProgram,
  wanted: { everyLine: boolean; constructs: readonly Construct[]; variant: RunVariant },
  signal: AbortSignal,
): Promise<Probed | undefined> {
  const { parsed, readingOptions, compilation } = caseProgram;
  if (!compilation.runnable) return undefined;
  const uses = usesOf(parsed.units, wanted.constructs);
  const probes = new Probes(wanted.everyLine, new Set(uses.map(({ at }) => lineKey(at))));
  const { program, sites } = translate(parsed, readingOptions, probes);
  if (!program) return undefined;

  let found: (CoveredLine & { inTeam: boolean })[] = [];
  const { diagnostic } = await caseProgram.run(
    { program, sites },
    wanted.variant,
    signal,
    (memory) => {
      memory.refresh();
      const { view } = memory;
      // A run that had no room for its data has set no probe.
      const isSet = (address: number) =>
        address + 4 <= view.byteLength && view.getInt32(address) !== 0;
      found = probes.placed.map(({ address, ...probe }) => ({ ...probe, ran: isSet(address) }));
    },
  );
  const inTeams = new Set(found.filter(({ inTeam, ran }) => inTeam && ran).map(lineKey));
  return {
    lines: found.filter(({ inTeam }) => !inTeam),
    uses: uses.map((use) => ({ ...use, ranInTeam: inTeams.has(lineKey(use.at)) })),
    diagnostic,
  };
}
