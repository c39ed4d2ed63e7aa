/**
 * What a stepper shows after some of a run's steps: where each thread is, the values, and who holds or
 * awaits what.
 */

import type { Step } from '../steps/model.js';
import { keyOf, Memory, type SharedValue } from './step-memory.js';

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
  /** Not an access to a private copy, which is no concern of the other threads. */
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

/** By location: the names of private copies that no other thread reaches, which a callee cannot tell. */
function privateNames(steps: readonly Step[]): Map<number | undefined, string | undefined> {
  const owners = new Map(steps.flatMap((step) => (step.private ? [[step.location, step]] : [])));
  for (const { location, thread } of steps)
    if (owners.get(location)?.thread !== thread) owners.delete(location);
  return new Map([...owners].map(([location, { name }]) => [location, name]));
}

/**
 * The locations worth a row: those that a team writes, or that pass from one thread to another. That leaves out what
 * only serial code has, and the constants that are passed to a routine. With no team, all count.
 */
function locationsShown(steps: readonly Step[]): Set<number | undefined> {
  const hasTeam = steps.some(({ operation }) => operation === 'fork');
  const firstUsers = new Map<number | undefined, number>();
  const shown = new Set<number | undefined>();
  let depth = 0;
  for (const { operation, location, thread } of steps) {
    depth += Number(operation === 'fork') - Number(operation === 'join');
    if (!firstUsers.has(location)) firstUsers.set(location, depth > 0 ? thread : -1);
    const matters = operation !== 'read' || firstUsers.get(location) !== thread;
    if (!hasTeam || (depth > 0 && matters)) shown.add(location);
  }
  return shown;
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
  let output = '';

  steps.forEach((step, index) => {
    const { thread: id, operation, value = '' } = step;
    while (threads.length <= id) threads.push({});
    const thread = threads[id];
    const title = guardTitle(step);
    if (title && !guards.has(keyOf(step))) guards.set(keyOf(step), { title, waiting: [] });
    if (index >= done) return void (step.private || (thread.next ??= step));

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
  const shown = locationsShown(steps);
  const shared = [...memory.values.values()].filter(({ location }) => shown.has(location));
  return {
    threads,
    shared,
    private: [...own.values()],
    guards: [...guards.values()],
    arrived: [...arrived],
    output,
  };
}
