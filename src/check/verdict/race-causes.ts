/**
 * One forgotten clause makes every line of a loop race with every other. This sorts the races of all
 * the runs into causes, in time that is linear in their number.
 */

import { variableKey, type VariableKey } from '../../analysis/alias.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { onTwoThreads, type Access, type Race } from '../detector/evidence.js';
import { ENOUGH_RACES } from '../detector/race-log.js';
import type { Catalogue, Facts } from '../reading/catalogue.js';
import { Remedies } from '../report/remedies.js';
import { actualVariableOf } from '../report/sharing.js';
import { idOf, isWrite, linesOf, siteOf } from '../report/wording.js';
import { connectedBy } from './grouping.js';

export interface Cause {
  /** The race that shows it best. */
  example: Race;
  races: Race[];
  help: string;
}

/**
 * Races of one variable have one cause if they share a line or a work-sharing construct, or if they
 * are in one region and have one remedy. A missing barrier is one cause for all its variables.
 */
export function causesOf(races: Race[], catalogue: Catalogue, sites: readonly Place[]): Cause[] {
  const remedies = new Remedies(catalogue, sites, races);
  const variableOf = variableNumbers(catalogue);

  const placesOf = (race: Race) => {
    const { earlier, later } = race;
    const lines = [earlier, later].map((it) => `${variableOf(it)} ${linesOf(sites, siteOf(it))}`);
    const construct = spansConstructs(race) ? undefined : later.context.work?.node;
    return construct ? [...lines, `${variableOf(later)} in ${construct.at}`] : lines;
  };
  const parts = connectedBy(races, placesOf).map((races): Cause => {
    const example = races.reduce(clearer);
    return { example, races, help: remedies.of(example) };
  });

  const remedyOf = ({ example, help }: Cause) => {
    const variable = spansConstructs(example) ? 'any' : variableOf(example.later);
    return [`${variable} ${example.later.context.member?.team.at} ${help}`];
  };
  return connectedBy(parts, remedyOf).map((same) => ({
    example: same.map(({ example }) => example).reduce(clearer),
    races: same.flatMap(({ races }) => races),
    help: same[0].help,
  }));
}

/**
 * Leaves out the races between references that have enough of them already, as one run does. Many
 * runs then cost little more than one. A reference's race with itself decides remedies, and is kept.
 */
export function sampleOf(races: readonly Race[]): Race[] {
  const partners = new Map<Facts, Set<Facts>>();
  const partnersOf = (facts: Facts) => {
    const known = partners.get(facts) ?? new Set();
    partners.set(facts, known);
    return known;
  };
  return races.filter(({ earlier, later }) => {
    const [a, b] = [partnersOf(earlier.facts), partnersOf(later.facts)];
    const isNewSelfRace = a === b && !a.has(later.facts);
    if (Math.min(a.size, b.size) >= ENOUGH_RACES && !isNewSelfRace) return false;
    a.add(later.facts);
    b.add(earlier.facts);
    return true;
  });
}

function spansConstructs({ earlier, later }: Race): boolean {
  return earlier.context.stage !== later.context.stage;
}

/** A race that two threads really had is the clearest, then one of two writes, then the first. */
function clearer(a: Race, b: Race): Race {
  const rank = ({ earlier, later }: Race) => Number(isWrite(earlier) && isWrite(later));
  const last = ({ earlier, later }: Race) => Math.max(idOf(earlier), idOf(later));
  const gain =
    Number(onTwoThreads(b)) - Number(onTwoThreads(a)) || rank(b) - rank(a) || last(a) - last(b);
  return gain > 0 ? b : a;
}

/** Gives the same number to accesses of the same variable, under whatever name. */
function variableNumbers(catalogue: Catalogue): (access: Access) => number {
  const byKey = new Map<VariableKey, number>();
  const byReference = new Map<Facts, number>();
  return ({ facts }) => {
    let number = byReference.get(facts);
    if (number === undefined) {
      const key = variableKey(actualVariableOf(catalogue, facts).variable);
      number = byKey.get(key) ?? byKey.size;
      byKey.set(key, number);
      byReference.set(facts, number);
    }
    return number;
  };
}
