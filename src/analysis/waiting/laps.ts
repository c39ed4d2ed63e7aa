/** Follows a thread's steps, and counts the laps that it makes of a polling loop. */

import type { Procedure, Program, Site } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { jumpsOf } from '../../program/tree.js';
import { loopsOf } from '../loops.js';
import { sideTable } from '../side-table.js';
import { examineLap, type Lap } from './polling.js';

/** The text of each lap that has no trip count, by the site at which it ends. */
export function openLapsOf(procedure: Procedure): Map<Site, readonly Statement[]> {
  const laps = new Map<Site, readonly Statement[]>();
  const loops = loopsOf(procedure);
  for (const loop of loops) if (loop.kind === 'while') laps.set(loop.at, loop.statements);
  const byLabel = new Map(loops.flatMap((it) => (it.kind === 'jump' ? [[it.head.label, it]] : [])));
  // The jumps of a computed GOTO or an arithmetic IF share a site, which goes to the last of them.
  for (const { label, from, at } of procedure.body.flatMap((node) => jumpsOf(node))) {
    const loop = byLabel.get(label);
    const back = loop?.backJumps.find((jump) => jump.from === from);
    if (loop && back) laps.set(at, loop.statements.slice(0, back.reach));
  }
  return laps;
}

/** By site: a lap, or until it is first asked for, what examines it. */
const lapsOf = sideTable(({ procedures }: Program) => {
  const laps: (Lap | (() => Lap) | undefined)[] = [];
  for (const procedure of procedures) {
    for (const [site, text] of openLapsOf(procedure)) {
      // An array without holes is the quickest to look into, which may happen at every step.
      while (laps.length < site) laps.push(undefined);
      laps[site] = () => (laps[site] = examineLap(text));
    }
  }
  return laps;
});

export class LapCounter {
  /** The polling loop that the thread is in, and the laps that it has made of it. */
  loop: Lap | undefined = undefined;
  laps = 0;
  private readonly table: ReturnType<typeof lapsOf>;

  /** `counts` picks among the loops that poll. */
  constructor(
    program: Program,
    private readonly counts: (lap: Lap) => boolean = () => true,
  ) {
    this.table = lapsOf(program);
  }

  /** Whether a step at this site is outside the polling loop, which is then forgotten. */
  leaves(at: Site): boolean {
    if (this.loop === undefined || this.loop.sites.has(at)) return false;
    this.loop = undefined;
    this.laps = 0;
    return true;
  }

  /** Says whether a step at this site ends a lap, of the polling loop or of another without a count. */
  step(at: Site): 'polling' | 'other' | undefined {
    const entry = at < this.table.length ? this.table[at] : undefined;
    if (entry === undefined) return undefined;
    const lap = typeof entry === 'function' ? entry() : entry;
    if (this.loop === undefined && lap.polls && this.counts(lap)) this.loop = lap;
    if (lap !== this.loop) return 'other';
    this.laps++;
    return 'polling';
  }
}
