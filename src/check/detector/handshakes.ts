/**
 * Handshakes: one thread raises a flag, and another polls it. The accesses of the flag are no race.
 * All that the raiser did before happens before the poll, and the poller sees
 * as much of it as both have flushed.
 */

import { flushes, type Wait } from '../../analysis/waiting/flags.js';
import { AccessKind } from '../journal/journal.js';
import type { Facts } from '../reading/catalogue.js';
import { timeOf } from './vector-clock.js';
import type { Conflict, UnflushedSide, MissingFlush, Access, UnfencedPair } from './evidence.js';
import type { Phase } from './phase.js';
import type { ThreadClock } from './thread-clock.js';

/** One read of a flag from a loop that waits. */
interface Poll {
  wait: Wait;
  address: number;
  time: number;
  synchronisations: number;
  /** Whether the thread has been round the loop, so that it has made all the loop's flushes. */
  hasCompletedLap: boolean;
}

interface FlagState {
  /** The flags that the thread has raised and not flushed, which another waits for, by address. */
  unflushed: Map<number, Conflict>;
  lastPoll: Poll | undefined;
  lastRaised: { store: Access; address: number } | undefined;
  /** For each other thread, the last flag of its that this one has read. */
  lastFlagFrom: Map<number, Conflict>;
  lastFlagRead: Conflict | undefined;
}

export class Handshakes {
  /** The addresses that have served as flags in this phase. */
  readonly flags = new Set<number>();
  private states: FlagState[] = [];
  /** These count only if both addresses turn out to be flags. */
  private readonly unfenced = new Map<number, UnfencedPair & { addresses: number[] }>();

  constructor(private readonly phase: Phase) {}

  restart(): void {
    const { flags, unfenced } = this;
    for (const [key, pair] of unfenced) {
      if (pair.addresses.every((it) => flags.has(it))) this.phase.evidence.unfenced.set(key, pair);
    }
    if (unfenced.size > 0) unfenced.clear();
    if (flags.size > 0) {
      this.phase.evidence.hasFlags = true;
      flags.clear();
    }
    this.states = [];
  }

  /** Whether a read polls a flag, and so may be concurrent with a write without harm. */
  polls(reader: ThreadClock, facts: Facts, kind: number, address: number): boolean {
    if (facts.wait === undefined)
      return (
        facts.mayPoll &&
        (facts.isFlag || facts.endsFlushingLoop || reader.flushes.hasNamed(address))
      );
    // A region that guards the read, and never flushes the flag, means to guard the write as well.
    const isGuarded = kind !== 0 || reader.context.locks.length > 0;
    return !isGuarded || facts.isFlushedInRegion;
  }

  /** A thread is in a loop that waits. Any flag of its own that it has not flushed is now stuck. */
  enterWait(thread: ThreadClock, wait: Wait, address: number): void {
    if (!wait.effects.kinds.has('flush')) return;
    const state = this.stateOf(thread.id);
    const { time, synchronisations } = thread;
    const last = state.lastPoll;
    // Time has passed, and all of it in flushes.
    const hasCompletedLap =
      last?.wait === wait &&
      last.address === address &&
      time > last.time &&
      time - last.time === synchronisations - last.synchronisations;
    state.lastPoll = { wait, address, time, synchronisations, hasCompletedLap };
    for (const [own, flag] of state.unflushed) this.requireFlushed(flag, own);
  }

  /** A thread polls a flag, or stores what may be one. */
  accessFlag({ id, flushes }: ThreadClock, access: Access, address: number): void {
    const state = this.stateOf(id);
    const raised = state.lastRaised;
    const writes = (access.kind & AccessKind.write) !== 0;
    if (writes) state.lastRaised = { store: access, address };
    if (raised === undefined || raised.address === address || raised.store.facts === access.facts) {
      return;
    }
    const isFlushed = (flag: number) => flushes.firstFrom(flag, raised.store.time) < Infinity;
    if (isFlushed(raised.address) && (writes || isFlushed(address))) return;
    const pair = { earlier: raised.store, later: access, addresses: [raised.address, address] };
    this.unfenced.set(this.phase.keyOf(pair), pair);
  }

  /** A write and a polling read conflict, in either order, with nothing else to order them. */
  conflictOnFlag(flag: Conflict, address: number): void {
    this.flags.add(address);
    const { write, read } = sidesOf(flag);
    const { wait, reference } = read.facts;
    if (wait === undefined) return;
    if (!(read.kind & AccessKind.atomic) && !flushes(wait, reference.variable)) {
      return this.report({ ...flag, fault: 'poller', wait });
    }
    if (write.kind & AccessKind.atomic) return;
    this.stateOf(write.context.thread).unflushed.set(address, flag);
    this.requireFlushed(flag, address);
  }

  /** The later access of `flag` reads what the earlier one wrote. */
  acquire(reader: ThreadClock, flag: Conflict, address: number): void {
    const { context, time } = flag.earlier;
    this.flags.add(address);
    reader.join(this.phase.thread(context.thread).clockAt(time));
    const state = this.stateOf(reader.id);
    state.lastFlagFrom.set(context.thread, (state.lastFlagRead = flag));
  }

  /** For an access that happens before this one: whose flush it lacks to be seen, if anyone's. */
  unflushedSide(
    thread: ThreadClock,
    other: number,
    time: number,
    kinds: number[],
    address: number,
  ) {
    if (this.flags.has(address)) return undefined;
    // ATOMIC flushes its own variable.
    const [sends, receives] = kinds.map((kind) => (kind & AccessKind.atomic) !== 0);
    const flushed = sends ? time : this.phase.thread(other).flushes.firstFrom(address, time);
    const seen = receives ? Infinity : thread.flushes.timeAtLast(address, other);
    if (flushed > timeOf(thread.clock, other)) return seen >= time ? 'sender' : 'both';
    return seen >= flushed ? undefined : 'receiver';
  }

  reportData(data: Conflict, fault: UnflushedSide): void {
    const { lastFlagFrom, lastFlagRead } = this.stateOf(data.later.context.thread);
    const flag = lastFlagFrom.get(data.earlier.context.thread) ?? lastFlagRead ?? this.anyFlag();
    if (flag !== undefined) this.report({ ...data, fault, flag });
  }

  /** The clock may have come part of the way through a lock or a barrier. */
  private anyFlag(): Conflict | undefined {
    return this.states.find((state) => state?.lastFlagRead)?.lastFlagRead;
  }

  private requireFlushed(flag: Conflict, address: number): void {
    const { context, time, facts } = sidesOf(flag).write;
    const { unflushed, lastPoll } = this.stateOf(context.thread);
    if (this.phase.thread(context.thread).flushes.firstFrom(address, time) < Infinity) {
      unflushed.delete(address);
    } else if (lastPoll && lastPoll.time > time) {
      const { wait, hasCompletedLap } = lastPoll;
      const isStuck = hasCompletedLap || !flushes(wait, facts.reference.variable);
      if (isStuck) this.report({ ...flag, fault: 'raiser', wait });
    }
  }

  private report(found: MissingFlush): void {
    const { missingFlushes } = this.phase.evidence;
    const key = this.phase.keyOf(found);
    if (!missingFlushes.has(key)) missingFlushes.set(key, found);
  }

  private stateOf(thread: number): FlagState {
    return (this.states[thread] ??= {
      unflushed: new Map(),
      lastPoll: undefined,
      lastRaised: undefined,
      lastFlagFrom: new Map(),
      lastFlagRead: undefined,
    });
  }
}

export function sidesOf({ earlier, later }: Conflict): { write: Access; read: Access } {
  const isLater = (later.kind & AccessKind.polling) !== 0 || !(earlier.kind & AccessKind.polling);
  return isLater ? { write: earlier, read: later } : { write: later, read: earlier };
}
