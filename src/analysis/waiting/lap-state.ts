/** What a thread carries from one lap of a waiting loop to the next. If that is the same, so is the lap. */

import { fixedSizeOf, type Program, type Site, type Variable } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { walk } from '../../program/tree.js';
import { labelsIn } from '../loops.js';
import { sideTable } from '../side-table.js';
import { openLapsOf } from './laps.js';
import { examineLap } from './polling.js';

export interface LapState {
  sites: ReadonlySet<Site>;
  /** The words of the frame that a lap may set. Undefined if it may also change something else. */
  words: number[] | undefined;
  /** Whether the first lap may have begun in the middle. */
  hasEntries: boolean;
}

const MOST_BYTES = 256;

/** By the site at which a lap ends, for the loops that spin or poll. */
export const lapStatesOf = sideTable(({ procedures }: Program) => {
  const states = new Map<Site, LapState>();
  for (const [site, text] of procedures.flatMap((procedure) => [...openLapsOf(procedure)])) {
    const { assigned, spins } = assignmentsOf(text, site);
    const { polls, reach, sites } = examineLap(text);
    if (!spins && !polls) continue;
    const words = spins || reach === 'thread' ? frameWordsOf(assigned) : undefined;
    states.set(site, { sites, words, hasEntries: labelsIn(text).size > 1 });
  }
  return states;
});

function assignmentsOf(text: readonly Statement[], site: Site) {
  const assigned = new Set<Variable>();
  let spins = false;
  walk(text, {
    statement(node) {
      if (node.kind === 'do') assigned.add(node.variable.variable);
      if (node.kind === 'atomic') assigned.add(node.old);
      if (node.kind !== 'assign') return;
      // The count of laps is only for backing off.
      if (node.value.op === 'service' && node.value.name === 'spin')
        spins ||= node.value.at === site;
      else assigned.add(node.to.variable);
    },
  });
  return { assigned, spins };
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
