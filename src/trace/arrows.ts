/** Pairs records into arrows: ORDERED and doacross hand-overs, dependences and FLUSH handshakes. */

import type { Catalogue } from './catalogue.js';
import { RecordKind, Field, type Slot } from './log.js';
import type { Arrows, Link } from './model.js';
import { firstAbove } from './segments.js';

export interface LaneRecord {
  lane: number;
  slot: Slot;
}

interface Arrow {
  kind: Link['kind'];
  from: LaneRecord;
  to: LaneRecord;
  /** On the recorder's clock. */
  leaves: number;
}

function keyOf(cells: Float64Array, slot: Slot, fields: number[]): string {
  return fields.map((field) => cells[slot + field]).join();
}

function handOvers(
  cells: Float64Array,
  kind: Link['kind'],
  passed: LaneRecord[],
  taken: LaneRecord[],
): Arrow[] {
  const turn = ({ slot }: LaneRecord) => keyOf(cells, slot, [Field.of, Field.a, Field.b]);
  const passers = new Map(passed.map((record) => [turn(record), record]));
  return taken.flatMap((to): Arrow[] => {
    const from = passers.get(turn(to));
    if (from === undefined || from.lane === to.lane) return [];
    return [{ kind, from, to, leaves: cells[from.slot + Field.start] }];
  });
}

/** From the end of a task to the start of one that follows it, even on the same thread. */
function dependences(cells: Float64Array, tasks: LaneRecord[], pairs: LaneRecord[]): Arrow[] {
  if (pairs.length === 0) return [];
  const byId = new Map(tasks.map((task) => [cells[task.slot + Field.of], task]));
  return pairs.flatMap(({ slot }): Arrow[] => {
    const [from, to] = [Field.a, Field.of].map((field) => byId.get(cells[slot + field]));
    return from && to ? [{ kind: 'depend', from, to, leaves: cells[from.slot + Field.end] }] : [];
  });
}

/**
 * A value that is seen comes from the last write of that value to its address, in the same barrier
 * phase. Once a thread has seen one flush of another, that one's earlier flushes are no news.
 */
function handshakes(cells: Float64Array, published: LaneRecord[], seen: LaneRecord[]): Arrow[] {
  const field = ({ slot }: LaneRecord, name: keyof typeof Field) => cells[slot + Field[name]];
  const datum = ({ slot }: LaneRecord) => keyOf(cells, slot, [Field.of, Field.a, Field.b]);
  const writes = new Map<string, { after: number[]; records: LaneRecord[] }>();
  for (const record of published.toSorted((a, b) => field(a, 'start') - field(b, 'start'))) {
    const key = datum(record);
    const same = writes.get(key) ?? { after: [], records: [] };
    writes.set(key, same);
    same.after.push(field(record, 'start'));
    same.records.push(record);
  }

  const latestSeen = new Map<string, number>();
  return seen.flatMap((to): Arrow[] => {
    const time = field(to, 'start');
    const same = writes.get(datum(to));
    const from = same?.records[firstAbove(same.after, time) - 1];
    if (from === undefined || from.lane === to.lane) return [];
    const pair = `${from.lane} ${to.lane}`;
    const flushed = field(from, 'end');
    if (flushed <= (latestSeen.get(pair) ?? 0)) return [];
    latestSeen.set(pair, flushed);
    // The hardware may show a write before its flush.
    return [{ kind: 'flush', from, to, leaves: flushed <= time ? flushed : field(from, 'c') }];
  });
}

/** `recordsOf` yields each lane's records in the order of their times. */
export function arrowsOf(
  cells: Float64Array,
  recordsOf: (kind: RecordKind) => LaneRecord[],
  catalogue: Catalogue,
  timeOf: (seconds: number) => number,
): Arrows {
  const arrives = ({ to }: Arrow) => cells[to.slot + Field.start];
  // Either end is stamped a moment off the event itself, which must not turn an arrow back in time.
  const leaves = (arrow: Arrow) => Math.min(arrow.leaves, arrives(arrow));
  const all = [
    ...handOvers(
      cells,
      'ordered',
      recordsOf(RecordKind.turnPassed),
      recordsOf(RecordKind.turnTaken),
    ),
    ...handOvers(
      cells,
      'doacross',
      recordsOf(RecordKind.sourcePosted),
      recordsOf(RecordKind.sinkPassed),
    ),
    ...dependences(cells, recordsOf(RecordKind.task), recordsOf(RecordKind.dependence)),
    ...handshakes(cells, recordsOf(RecordKind.published), recordsOf(RecordKind.seen)),
  ].sort((a, b) => leaves(a) - leaves(b));
  const site = ({ slot }: LaneRecord) => cells[slot + Field.at];
  return {
    link: all.map(({ kind, from, to }) => catalogue.linkOf(kind, site(from), site(to))),
    fromLane: all.map(({ from }) => from.lane),
    fromTime: all.map((arrow) => timeOf(leaves(arrow))),
    toLane: all.map(({ to }) => to.lane),
    toTime: all.map((arrow) => timeOf(arrives(arrow))),
  };
}
