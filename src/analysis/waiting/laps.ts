/** All that is known of a lap of a loop, by the site of the step that ends it. */

import { fixedSizeOf } from '../../program/program.js';
import type { Procedure, Program, Site, Variable } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { jumpsOf } from '../../program/tree.js';
import { mayBeSeenElsewhere } from '../alias.js';
import { calleesOf } from '../calls.js';
import { labelsIn, loopsOf } from '../loops.js';
import { sideTable } from '../side-table.js';
import { Parts } from './parts.js';
import { idles, pollingOf } from './polling.js';

/** A DO, a DO WHILE, or the statements from a label to one jump back to it. See `../loops.ts` for the grades. */
export interface Lap {
  spins: boolean;
  polls: boolean;
  idles: boolean;
  hasTripCount: boolean;
  /** All the sites in its text and, if it spins, in what that calls. */
  sites: ReadonlySet<Site>;
  /** The variables on which its conditions depend. */
  tested: ReadonlySet<Variable>;
  /** The furthest that it can make a difference. */
  reach: 'thread' | 'team' | 'world';
  /** The words of the frame that it may set. Undefined if it may also change something else. */
  words: number[] | undefined;
  /** Whether the first lap may have begun in the middle. */
  hasEntries: boolean;
}

const MOST_BYTES = 256;

/** Where loops share a site, the last of these has it. */
function textsOf(procedure: Procedure): [Site, readonly Statement[]][] {
  const loops = loopsOf(procedure);
  const texts = ['do', 'while'].flatMap((kind) =>
    loops
      .filter((it) => it.kind === kind)
      .map((it): [Site, readonly Statement[]] => [it.at, it.statements]),
  );
  const byLabel = new Map(loops.flatMap((it) => (it.kind === 'jump' ? [[it.head.label, it]] : [])));
  for (const { label, from, at } of procedure.body.flatMap((node) => jumpsOf(node))) {
    const loop = byLabel.get(label);
    const back = loop?.backJumps.find((jump) => jump.from === from);
    if (loop && back) texts.push([at, loop.statements.slice(0, back.reach)]);
  }
  return texts;
}

/** Yields the lap that ends at a site, if one does. Each is examined when it is first asked for. */
export const lapsOf = sideTable((program: Program) => {
  const laps: (Lap | (() => Lap) | undefined)[] = [];
  for (const [site, text] of program.procedures.flatMap(textsOf)) {
    // An array without holes is the quickest to look into, which may happen at every step.
    while (laps.length < site) laps.push(undefined);
    laps[site] = () => (laps[site] = examine(program, text, site));
  }
  return (at: Site): Lap | undefined => {
    const entry = at < laps.length ? laps[at] : undefined;
    return typeof entry === 'function' ? entry() : entry;
  };
});

function examine(program: Program, text: readonly Statement[], site: Site): Lap {
  const parts = new Parts(text);
  const { changes, hasSteadyServices } = parts;
  const hasTripCount = text[0].kind === 'do';
  // Lowering has asked `spinning.ts`, and has ended each such lap with a call that counts it.
  const spins = parts.spinCounts.has(site);
  const { polls, tested } = hasTripCount
    ? { polls: false, tested: new Set<Variable>() }
    : pollingOf(parts);
  const shares = changes.some(({ variable }) => mayBeSeenElsewhere(variable));
  const reach = !hasSteadyServices ? 'world' : shares ? 'team' : 'thread';
  const counts = [...parts.spinCounts.values()];
  const state = new Set(
    changes.map(({ variable }) => variable).filter((it) => !counts.includes(it)),
  );
  return {
    spins,
    polls,
    idles: spins || ((polls || hasTripCount) && idles(parts)),
    hasTripCount,
    sites: spins ? sitesReached(program, parts) : parts.sites,
    tested,
    reach,
    words: spins || reach === 'thread' ? frameWordsOf(state) : undefined,
    hasEntries: labelsIn(text).size > 1,
  };
}

function sitesReached(program: Program, { sites, calls }: Parts): Set<Site> {
  const reached = new Set(sites);
  const callees = new Set(calls.flatMap((call) => calleesOf(program, call)));
  for (const { body } of callees) {
    const inner = new Parts(body);
    for (const site of inner.sites) reached.add(site);
    for (const call of inner.calls)
      for (const callee of calleesOf(program, call)) callees.add(callee);
  }
  return reached;
}

function frameWordsOf(variables: Iterable<Variable>): number[] | undefined {
  const words: number[] = [];
  for (const variable of variables) {
    const [{ storage }, size = Infinity] = [variable, fixedSizeOf(variable)];
    if (storage.class !== 'frame' || size > MOST_BYTES) return undefined;
    for (let word = storage.offset >> 2; 4 * word < storage.offset + size; word++) words.push(word);
  }
  return words;
}
