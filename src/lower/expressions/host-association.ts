/**
 * An internal procedure reaches the variables of its host through a record in the host's frame,
 * whose address it is passed. The record has a word for each closure, and then the address of each
 * variable, and the bounds that only the run knows.
 */

import { addressOf, assign, int, load, read, whole } from '../build/build.js';
import type { Reference } from '../../program/expressions.js';
import type { Variable } from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import { viewAt, withBounds, type Context, type Instance } from '../core/context.js';
import type { HostRecord } from '../core/lowering.js';
import { anonymous, overlay } from '../core/views.js';
import { adapterFor } from './adapters.js';

function wordOf(cx: Context, link: Variable, size: number, index: number): Reference {
  const dimensions = [{ lower: 0, upper: size - 1, stride: 4 }];
  return {
    variable: overlay(cx, anonymous(link, 0), 0, { type: 'i32', dimensions }),
    subscripts: [int(index)],
    at: 0,
  };
}

export function isHost({ hostAssociated, closures }: typed.ProgramUnit): boolean {
  return hostAssociated.length > 0 || closures.some(({ unit }) => unit.host);
}

/** Makes and fills the record of a host, and sets `link` to its address. */
export function emitHostRecord(cx: Context, link: Variable): void {
  const { frame, lowering, unit } = cx;
  const words = unit.closures.map((procedure) => int(adapterFor(cx, procedure)));
  const record: HostRecord = { size: 0, variables: new Map(), bounds: new Map() };
  for (const symbol of unit.hostAssociated) {
    const instance = cx.environment.lookup(symbol, symbol.at);
    record.variables.set(symbol, {
      instance,
      word: words.push(addressOf(whole(instance.variable))) - 1,
    });
    withBounds(instance, (bound) => {
      if (typeof bound !== 'number' && !record.bounds.has(bound))
        record.bounds.set(bound, words.push(read(bound)) - 1);
      return bound;
    });
  }
  record.size = words.length;
  lowering.hostRecords.set(unit, record);
  frame.emit(assign(whole(link), addressOf(whole(frame.temporary('u8', 4 * record.size)))));
  words.forEach((value, i) => frame.emit(assign(wordOf(cx, link, record.size, i), value)));
}

/** A variable of the host, as an internal procedure sees it; undefined if it is none. */
export function fromHost(cx: Context, symbol: typed.Variable): Instance | undefined {
  const { frame, unit, hostLink } = cx;
  const record = unit.host && cx.lowering.hostRecords.get(unit.host);
  const found = record?.variables.get(symbol);
  if (!record || !found || !hostLink) return undefined;
  const fetch = (word: number) => frame.store(load(wordOf(cx, hostLink, record.size, word)));
  const own = withBounds(found.instance, (bound) =>
    typeof bound === 'number' ? bound : fetch(record.bounds.get(bound) ?? 0),
  );
  const seen = viewAt(own, fetch(found.word));
  // To it, that is like an argument: it outlasts the call, and threads may share it.
  return { ...seen, variable: { ...seen.variable, role: 'dummy' } };
}
