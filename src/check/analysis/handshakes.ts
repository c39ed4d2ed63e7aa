/**
 * Handshakes: one thread raises a flag, and another polls it. The accesses of the flag are no race.
 * The poller learns of all that the raiser did before, and sees as much of it as both have flushed.
 */

import { AccessKind } from '../journal.js';
import type { Facts } from '../reading/catalogue.js';
import { flushes, type Wait } from '../reading/waits.js';
import { timeOf } from './clock.js';
import type { Conflict, MissingFlush, Sighting } from './evidence.js';
import type { Phase } from './phase.js';
import type { Timeline } from './timeline.js';

interface Party {
  /** The flags that the thread has raised and not flushed, which another waits for, by address. */
  unflushed: Map<number, Conflict>;
  lastWait: { wait: Wait; time: number } | undefined;
  /** For each other thread, the last flag by which this one heard from it. */
  heard: Map<number, Conflict>;
  lastHeard: Conflict | undefined;
}

export class Handshakes {
  /** The addresses that have served as flags in this phase. */
  readonly flags = new Set<number>();
  private parties: Party[] = [];

  constructor(private readonly phase: Phase) {}

  restart(): void {
    if (this.flags.size > 0) this.flags.clear();
    this.parties = [];
  }

  /** Whether a read looks at a flag, and so may meet a write without harm. */
  polls(reader: Timeline, facts: Facts, kind: number, address: number): boolean {
    if (facts.wait === undefined) return facts.mayPoll && reader.flushes.hasNamed(address);
    // A program without FLUSH that guards the read means to guard the write as well.
    const isGuarded = kind !== 0 || reader.setting.locks.length > 0;
    return !isGuarded || this.phase.catalogue.hasFlush;
  }

  /** A thread is in a loop that waits. Any flag of its own that it has not flushed is now stuck. */
  waits(thread: Timeline, wait: Wait): void {
    if (!wait.effects.kinds.has('flush')) return;
    const party = this.party(thread.id);
    party.lastWait = { wait, time: thread.time };
    for (const [address, flag] of party.unflushed) this.requireFlushed(flag, address);
  }

  /** A write and a polling read meet, in either order, with nothing else to order them. */
  meet(flag: Conflict, address: number): void {
    this.flags.add(address);
    const { write, read } = sidesOf(flag);
    const { wait, reference } = read.facts;
    if (wait === undefined) return;
    if (!(read.kind & AccessKind.atomic) && !flushes(wait, reference.variable)) {
      return this.report({ ...flag, fault: 'poller', wait });
    }
    if (write.kind & AccessKind.atomic) return;
    this.party(write.setting.thread).unflushed.set(address, flag);
    this.requireFlushed(flag, address);
  }

  /** The later access of `flag` reads what the earlier one wrote. */
  hear(reader: Timeline, flag: Conflict, address: number): void {
    const { setting, time } = flag.earlier;
    this.flags.add(address);
    reader.hear(this.phase.timeline(setting.thread).knowledgeAt(time));
    const party = this.party(reader.id);
    party.heard.set(setting.thread, (party.lastHeard = flag));
  }

  /** For an access that `thread` knows of: whose flush it lacks to be seen, if anyone's. */
  lacking(thread: Timeline, other: number, time: number, kinds: number[], address: number) {
    if (this.flags.has(address)) return undefined;
    // ATOMIC flushes its own variable.
    const [sends, receives] = kinds.map((kind) => (kind & AccessKind.atomic) !== 0);
    const flushed = sends ? time : this.phase.timeline(other).flushes.firstFrom(address, time);
    if (flushed > timeOf(thread.known, other)) return 'sender';
    return receives || thread.flushes.knownAtLast(address, other) >= flushed
      ? undefined
      : 'receiver';
  }

  reportData(data: Conflict, fault: 'sender' | 'receiver'): void {
    const { heard, lastHeard } = this.party(data.later.setting.thread);
    const flag = heard.get(data.earlier.setting.thread) ?? lastHeard ?? this.anyFlag();
    if (flag !== undefined) this.report({ ...data, fault, flag });
  }

  /** The news may have come part of the way through a lock or a barrier. */
  private anyFlag(): Conflict | undefined {
    return this.parties.find((party) => party?.lastHeard)?.lastHeard;
  }

  private requireFlushed(flag: Conflict, address: number): void {
    const { setting, time, facts } = sidesOf(flag).write;
    const { unflushed, lastWait } = this.party(setting.thread);
    if (this.phase.timeline(setting.thread).flushes.firstFrom(address, time) < Infinity) {
      unflushed.delete(address);
    } else if (lastWait && lastWait.time > time) {
      const { wait } = lastWait;
      if (!flushes(wait, facts.reference.variable)) this.report({ ...flag, fault: 'raiser', wait });
    }
  }

  private report(found: MissingFlush): void {
    const { missingFlushes } = this.phase.evidence;
    const key = this.phase.keyOf(found);
    if (!missingFlushes.has(key)) missingFlushes.set(key, found);
  }

  private party(thread: number): Party {
    return (this.parties[thread] ??= {
      unflushed: new Map(),
      lastWait: undefined,
      heard: new Map(),
      lastHeard: undefined,
    });
  }
}

export function sidesOf({ earlier, later }: Conflict): { write: Sighting; read: Sighting } {
  const isLater = (later.kind & AccessKind.polling) !== 0 || !(earlier.kind & AccessKind.polling);
  return isLater ? { write: earlier, read: later } : { write: later, read: earlier };
}
