/** Feeds the race detector a journal that is written as text, and prints its vector clocks. */

import { Detector } from '../../src/check/detector/detector.js';
import { Tag, TAG_BITS } from '../../src/check/journal/journal.js';
import { Catalogue } from '../../src/check/reading/catalogue.js';
import { DATA_START } from '../../src/program/program.js';
import { lowered } from '../program/support.js';

/** It is never run. It gives the events a read and a write of X and Y, a flag K, and a loop. */
const SOURCE = `COMMON X, Y, K
  C$OMP PARALLEL PRIVATE(P)
  P = X + Y
  X = 1
  Y = 1
  K = 1
  DO WHILE (K .EQ. 0)
    C$OMP FLUSH
  END DO
  C$OMP DO SCHEDULE(DYNAMIC) ORDERED
  DO I = 1, 9
  END DO
  C$OMP END PARALLEL
  END`;

const ADDRESS = { X: DATA_START, Y: DATA_START + 4, K: DATA_START + 8 };

/** The words of an event. Teams and locks are named by numbers. */
function encode(catalogue, name, [a, b]) {
  const head = (tag, operand = 0) => (operand << TAG_BITS) | tag;
  switch (name) {
    case 'read':
    case 'write': {
      const isIt = (it) => it?.use === name && it.reference.variable.name === a;
      return [head(Tag[name], catalogue.references.findIndex(isIt)), ADDRESS[a]];
    }
    case 'flushListed':
      return [head(Tag[name]), ADDRESS[a], 4];
    case 'fork':
      return [head(Tag.fork), Number(a), Number(b), 0];
    case 'regionBegin':
      return [head(Tag[name], Number(b)), Number(a)];
    case 'loopBegin':
      return [head(Tag[name], [...catalogue.workshares.keys()][0]), 9, 1, 1, 1];
    default:
      return a === undefined ? [head(Tag[name])] : [head(Tag[name]), Number(a)];
  }
}

/**
 * Each line is `THREAD EVENT OPERANDS`, in a team whose threads 0 and 1 have just begun. To each it
 * adds that thread's clock after the event, in which its own component is the time of its next
 * access; how far its own past is ordered before it; and what the event has brought to light.
 */
export function dumpClocks(lines) {
  const catalogue = new Catalogue(lowered(SOURCE).program);
  const detector = new Detector(catalogue);
  const { races, missingFlushes } = detector.evidence;
  const feed = (line) => {
    const [id, name, ...operands] = line.split(/ +/);
    const words = [(id << TAG_BITS) | Tag.thread, ...encode(catalogue, name, operands)];
    detector.readPage(Int32Array.from([...words, Tag.endOfPage]), 0);
    return detector.phase.strands.runningOn(Number(id));
  };
  ['0 fork 1 2', '0 regionBegin 1 0', '1 regionBegin 1 1'].forEach(feed);
  return lines.map((line) => {
    const [oldRaces, oldFlushes] = [races.size, missingFlushes.size];
    const { id, time, clock, ownOrdered } = feed(line);
    const components = Array.from({ length: Math.max(2, id + 1, clock.length) }, (_, thread) =>
      thread === id ? time : (clock[thread] ?? 0),
    );
    const found = [
      ...[...races.values()].slice(oldRaces).map(() => 'race'),
      ...[...missingFlushes.values()].slice(oldFlushes).map(({ fault }) => `no flush by ${fault}`),
    ];
    return `${line} | ${[`[${components.join(' ')}]`, `own ${ownOrdered}`, ...found].join(' ')}`;
  });
}
