/**
 * Potential deadlocks: a cycle of threads, each of which holds one lock while it asks for the
 * next. It counts only if all of them could be there at once, which a common outer lock rules out.
 */

import type { Site } from '../../program/program.js';
import { timeOf, type VectorClock } from './vector-clock.js';
import type { LockNesting } from './evidence.js';
import type { Phase } from './phase.js';
import { shareLock } from './context.js';
import { mayRunOnDifferentThreads } from './pieces.js';
import type { ThreadClock } from './thread-clock.js';

/** A lock that a thread holds, and the thread's clock before it took that. */
export interface HeldLock {
  lock: number;
  at: Site;
  clock: VectorClock;
  ownOrdered: number;
}

interface Edge extends LockNesting {
  from: number;
  to: number;
  time: number;
  /** The first lock that it took: what it has acquired since could have come out otherwise. */
  outermost: HeldLock;
}

/** How many edges the search of one phase may try. */
const SEARCH_STEPS = 200_000;
const LONGEST_CYCLE = 32;

export class LockOrder {
  /** For each way in which a thread nests locks, its first time and its latest. */
  private readonly edges = new Map<string, Edge[]>();
  private steps = 0;

  constructor(private readonly phase: Phase) {}

  add(thread: ThreadClock, held: readonly HeldLock[], to: number, wantedAt: Site): void {
    const { context, iteration, time } = thread;
    if (context.member === undefined) return;
    const threadDependent = this.phase.catalogue.locks.get(wantedAt)?.threadDependent ?? false;
    const [outermost] = held;
    for (const { lock: from, at: heldAt } of held) {
      if (from === to) continue;
      const edge = {
        from,
        to,
        heldAt,
        wantedAt,
        context,
        iteration,
        threadDependent,
        time,
        outermost,
      };
      const key = `${context.id} ${from} ${to}`;
      const times = this.edges.get(key);
      if (times === undefined) this.edges.set(key, [edge]);
      else times[1] = edge;
    }
  }

  endPhase(): void {
    if (this.edges.size === 0) return;
    const leaving = onCycles([...this.edges.values()].flat());
    this.edges.clear();
    this.steps = 0;
    // Short cycles first: one of them explains the longer ones around it.
    for (let length = 2; length <= Math.min(leaving.size, LONGEST_CYCLE); length++) {
      const found = [...leaving.values()].flat().filter((it) => this.extend([it], length, leaving));
      if (found.length > 0) return;
    }
  }

  /** Each cycle is tried from its lowest lock only. */
  private extend(path: Edge[], length: number, leaving: Map<number, Edge[]>): boolean {
    const [first, last] = [path[0], path[path.length - 1]];
    if (last.to === first.from) return this.report(path);
    if (path.length === length || last.to < first.from) return false;
    return (leaving.get(last.to) ?? []).some((edge) => {
      if (this.steps++ > SEARCH_STEPS || !path.every((it) => mayBeConcurrent(it, edge)))
        return false;
      return this.extend([...path, edge], length, leaving);
    });
  }

  private report(cycle: Edge[]): boolean {
    const team = cycle[0].context.member?.team;
    const inOneTeam = cycle.every(({ context }) => context.member?.team === team);
    if (inOneTeam && team?.sizeChosen && cycle.length > team.size) return false;
    const { lockCycles } = this.phase.evidence;
    const key = [...new Set(cycle.map(({ wantedAt }) => wantedAt))].sort((a, b) => a - b).join();
    if (!lockCycles.has(key)) lockCycles.set(key, cycle);
    return true;
  }
}

function mayBeConcurrent(a: Edge, b: Edge): boolean {
  if (shareLock(a.context.locks, b.context.locks)) return false;
  if (a.context.thread === b.context.thread) {
    const [first, second] = a.time < b.time ? [a, b] : [b, a];
    return first.time > second.outermost.ownOrdered && mayRunOnDifferentThreads(first, second);
  }
  const precedes = (x: Edge, y: Edge) => x.time <= timeOf(y.outermost.clock, x.context.thread);
  return !precedes(a, b) && !precedes(b, a);
}

/** The edges by the lock that they leave, without those that no cycle leads to. */
function onCycles(edges: Edge[]): Map<number, Edge[]> {
  const leaving = new Map<number, Edge[]>();
  const entering = new Map<number, number>();
  for (const edge of edges) {
    if (!leaving.has(edge.from)) leaving.set(edge.from, []);
    leaving.get(edge.from)?.push(edge);
    entering.set(edge.to, (entering.get(edge.to) ?? 0) + 1);
  }
  const sources = [...leaving.keys()].filter((lock) => !entering.has(lock));
  for (const lock of sources) {
    for (const { to } of leaving.get(lock) ?? []) {
      const left = (entering.get(to) ?? 0) - 1;
      entering.set(to, left);
      if (left === 0) sources.push(to);
    }
    leaving.delete(lock);
  }
  return leaving;
}
