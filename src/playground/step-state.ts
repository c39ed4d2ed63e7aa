/**
 * What a stepper shows after some of a run's steps: where each thread is, the values, and who holds or
 * awaits what. Under relaxed memory a write stays in its thread's view until it is flushed, or until
 * another thread is seen to read it.
 */

import type { Step } from '../steps/model.js';

/** A shared variable as one thread last saw it. */
export interface View {
  value: string;
  /** `stale` is older than the newest write. */
  state: 'current' | 'stale' | 'unflushed';
  /** The index of the step that made it so. */
  since: number;
}

export interface SharedValue {
  name: string;
  location: number | undefined;
  /** Unknown until it is first written or read. */
  memory: string | undefined;
  /** The indexes of the steps that last changed memory, and that last used the variable. */
  changed: number;
  used: number;
  /** By thread. */
  views: Map<number, View>;
}

export interface PrivateValue {
  name: string;
  used: number;
  copies: Map<number, { value: string; since: number }>;
}

/** A lock, a CRITICAL section or the ORDERED gate. */
export interface Guard {
  title: string;
  /** The step by which its holder got in, and that by which the last one left. */
  holder?: Step;
  passed?: Step;
  /** For each thread in its queue, the step that names what it wants. */
  waiting: Step[];
}

export interface ThreadState {
  last?: Step;
  next?: Step;
  /** The iterations that it has in hand. */
  chunk?: string;
}

export interface StepState {
  /** By id, for all that the run ever has. */
  threads: ThreadState[];
  shared: SharedValue[];
  private: PrivateValue[];
  guards: Guard[];
  /** The threads at a barrier, or at the end of their region. */
  arrived: number[];
  output: string;
}

/** These imply a flush of everything. */
const FLUSHING: readonly Step['operation'][] = [
  ...(['fork', 'begin', 'end', 'join', 'arrive', 'leave'] as const),
  ...(['acquire', 'release', 'test-failed', 'task'] as const),
];

const ACCESSES: readonly Step['operation'][] = ['read', 'write', 'atomic', 'reduce'];

function guardTitle({ construct, name }: Step): string | undefined {
  if (construct === 'ordered') return 'ORDERED gate';
  if (construct === 'lock') return `lock ${name}`;
  return construct === 'critical' ? `CRITICAL${name ? ` (${name})` : ''}` : undefined;
}

function keyOf({ location, construct, name }: Step): number | string {
  return location ?? `${construct} ${name}`;
}

class Memory {
  readonly values = new Map<number | string, SharedValue>();
  /** By thread: the variables of which it has a view that a flush would change. */
  private readonly unsettled: Set<SharedValue>[] = [];

  access(step: Step, index: number): void {
    const { thread, name = '', value = '', location, operation, marks = [] } = step;
    const key = keyOf(step);
    const shared = this.values.get(key) ?? {
      ...{ name, location, memory: undefined, changed: -1, used: index },
      views: new Map<number, View>(),
    };
    this.values.set(key, shared);
    shared.used = index;
    const has = (kind: string) => marks.some((mark) => mark.kind === kind);
    if (operation !== 'read') {
      for (const [other, view] of shared.views) {
        if (view.state === 'current' && view.value !== value)
          this.see(shared, other, { ...view, state: 'stale' });
      }
      if (!has('unflushed')) [shared.memory, shared.changed] = [value, index];
      this.see(shared, thread, {
        value,
        state: has('unflushed') ? 'unflushed' : 'current',
        since: index,
      });
    } else if (has('stale')) {
      shared.memory ??= value;
      this.see(shared, thread, { value, state: 'stale', since: index });
    } else {
      const own = shared.views.get(thread);
      if (own?.state === 'unflushed' && own.value === value) return;
      if (shared.memory !== value) [shared.memory, shared.changed] = [value, index];
      for (const view of shared.views.values()) if (view.value === value) view.state = 'current';
      this.see(shared, thread, { value, state: 'current', since: index });
    }
  }

  /** Sends the thread's writes to memory, and takes from there what it had only read. */
  flush({ thread, covers }: Step, index: number): void {
    for (const shared of this.unsettled[thread] ?? []) {
      const { location = -1, views } = shared;
      const view = views.get(thread);
      if (covers?.some(([start, end]) => start <= location && location < end) === false) continue;
      if (view?.state === 'unflushed') [shared.memory, shared.changed] = [view.value, index];
      const value = shared.memory ?? '';
      const lags = [...views].some(
        ([other, it]) => other !== thread && it.state === 'unflushed' && it.value !== value,
      );
      if (lags && view?.value === value && view.state === 'stale') continue;
      this.see(shared, thread, { value, state: lags ? 'stale' : 'current', since: index });
    }
  }

  private see(shared: SharedValue, thread: number, view: View): void {
    shared.views.set(thread, view);
    const unsettled = (this.unsettled[thread] ??= new Set());
    if (view.state === 'current') unsettled.delete(shared);
    else unsettled.add(shared);
  }
}

/** By location: the names of private copies that no other thread reaches, which a callee cannot tell. */
function privateNames(steps: readonly Step[]): Map<number | undefined, string | undefined> {
  const owners = new Map(steps.flatMap((step) => (step.private ? [[step.location, step]] : [])));
  for (const { location, thread } of steps)
    if (owners.get(location)?.thread !== thread) owners.delete(location);
  return new Map([...owners].map(([location, { name }]) => [location, name]));
}

/**
 * The indexes of the lost updates and stale reads. A flag that is stale while a thread spins on it,
 * and that it sees in the end, is no mistake.
 */
export function mistakesIn(steps: readonly Step[]): Set<number> {
  const mistakes: number[] = [];
  /** By thread: the reads that it makes afresh later on, with only reads and flushes until then. */
  const seenLater: Set<string>[] = [];
  for (let index = steps.length - 1; index >= 0; index--) {
    const { thread, operation, location, line, marks = [] } = steps[index];
    const seen = (seenLater[thread] ??= new Set());
    const read = `${location} ${line}`;
    const isWrong = marks.some(({ kind }) => kind === 'lost-update' || kind === 'stale');
    if (operation !== 'read' && operation !== 'flush' && !steps[index].private) seen.clear();
    if (operation === 'read' && !isWrong) seen.add(read);
    if (isWrong && !seen.has(read)) mistakes.push(index);
  }
  return new Set(mistakes.reverse());
}

/** `done` is how many of the steps have been taken. */
export function stateAfter(steps: readonly Step[], done: number, isRelaxed: boolean): StepState {
  const threads: ThreadState[] = [];
  const memory = new Memory();
  const own = new Map<string, PrivateValue>();
  const guards = new Map<number | string, Guard>();
  const arrived = new Set<number>();
  const ownNames = privateNames(steps);
  /** What only serial code uses is left out, unless there is nothing else. */
  const usedInTeams = new Set<number | undefined>();
  let [output, depth] = ['', 0];

  steps.forEach((step, index) => {
    const { thread: id, operation, value = '' } = step;
    while (threads.length <= id) threads.push({});
    const thread = threads[id];
    const title = guardTitle(step);
    if (title && !guards.has(keyOf(step))) guards.set(keyOf(step), { title, waiting: [] });
    depth += Number(operation === 'fork') - Number(operation === 'join');
    if (depth > 0) usedInTeams.add(step.location);
    if (index >= done) return void (thread.next ??= step);

    thread.last = step;
    const guard = title ? guards.get(keyOf(step)) : undefined;
    if (guard && operation === 'acquire') guard.holder = step;
    if (guard && operation === 'release') [guard.holder, guard.passed] = [undefined, step];
    if (operation === 'chunk') thread.chunk = step.iteration?.replace(/ to \w+=/, '..');
    if (operation === 'output') output += value;
    if (operation === 'arrive' || operation === 'end') {
      arrived.add(id);
      thread.chunk = undefined;
    }
    if (operation === 'leave') arrived.delete(id);
    if (operation === 'join') for (const ended of [arrived, own]) ended.clear();
    if (isRelaxed && (operation === 'flush' || FLUSHING.includes(operation)))
      memory.flush(step, index);
    if (!ACCESSES.includes(operation)) return;
    const name = step.private ? step.name : ownNames.get(step.location);
    if (name === undefined) return memory.access(step, index);
    const copies = own.get(name)?.copies ?? new Map<number, { value: string; since: number }>();
    own.set(name, { name, used: index, copies: copies.set(id, { value, since: index }) });
  });

  for (const { last, next } of threads) {
    const wanted = last?.operation === 'wait' ? last : next;
    const guard = wanted && guardTitle(wanted) ? guards.get(keyOf(wanted)) : undefined;
    const isShutOut = wanted?.operation === 'acquire' && guard?.holder !== undefined;
    if (wanted && (wanted === last || isShutOut)) guard?.waiting.push(wanted);
  }
  const shared = [...memory.values.values()].filter(
    ({ location }) => usedInTeams.size === 0 || usedInTeams.has(location),
  );
  return {
    threads,
    shared,
    private: [...own.values()],
    guards: [...guards.values()],
    arrived: [...arrived],
    output,
  };
}
