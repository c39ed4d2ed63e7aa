/** From what the threads have recorded to one list of steps, in the user's terms and with their marks. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { UnseenWrite } from '../relaxed/unseen-writes.js';
import type { Step, StepMark } from './model.js';
import type { RecordedStep } from './plan.js';

export interface StepContext {
  sites: readonly Place[];
  isRelaxed: boolean;
  /** Whether the variable that is named there is LOGICAL, which a run does not tell from INTEGER. */
  isLogical: (at: Place) => boolean;
}

/** For the flushes around a stale read. */
const STEPS_LOOKED_BACK = 500;

const CHANGES: readonly Step['operation'][] = ['write', 'atomic', 'reduce'];

export function assembleSteps(recorded: RecordedStep[], context: StepContext): Step[] {
  const { sites, isRelaxed, isLogical } = context;
  recorded.sort((a, b) => a.order - b.order);
  const lost = lostUpdates(recorded, sites);
  const contended = contendedAddresses(recorded);
  return recorded.map((recording, index) => {
    const { order, at, address, missed, ...told } = recording;
    const { file, line, column } = sites[at];
    const isAccess = told.operation === 'read' || CHANGES.includes(told.operation);
    const shown = (value: string) =>
      isAccess && isLogical(sites[at]) ? value.replace(/-?\d+/g, logicalText) : value;
    const marks: StepMark[] = [];
    const loser = lost.get(order);
    if (loser !== undefined) marks.push({ kind: 'lost-update', thread: loser });
    if (missed) {
      const { memory, writer } = missed;
      const earlier = recorded.slice(Math.max(index - STEPS_LOOKED_BACK, 0), index);
      const help = flushHelp(recording, earlier, sites);
      marks.push({ kind: 'stale', memory: shown(memory), writer, help });
    }
    if (isRelaxed && address !== undefined && told.operation === 'write') {
      marks.push({ kind: 'unflushed' });
    }
    if (told.operation === 'wait' && told.construct === 'ordered')
      marks.push({ kind: 'gate-wait' });
    const step = {
      ...told,
      ...{ file, line, column },
      ...(told.value !== undefined && { value: shown(told.value) }),
      ...(address !== undefined && contended.has(address) && { contended: true as const }),
      ...(marks.length > 0 && { marks }),
    };
    return {
      ...step,
      text: `thread ${step.thread} ${actionOf(step)}${marks.map(remarkOf).join('')}`,
    };
  });
}

function logicalText(number: string): string {
  return number === '0' ? '.FALSE.' : '.TRUE.';
}

function contendedAddresses(steps: readonly RecordedStep[]): Set<number> {
  const firstUsers = new Map<number, number>();
  const [written, common] = [new Set<number>(), new Set<number>()];
  for (const { address, thread, operation } of steps) {
    if (address === undefined) continue;
    if (CHANGES.includes(operation)) written.add(address);
    if (!firstUsers.has(address)) firstUsers.set(address, thread);
    else if (firstUsers.get(address) !== thread) common.add(address);
  }
  return new Set([...common].filter((address) => written.has(address)));
}

/**
 * By the order of a write: the thread whose update it loses. An update is a read and then a write, on
 * one line or with no synchronisation between them.
 */
function lostUpdates(steps: readonly RecordedStep[], sites: readonly Place[]): Map<number, number> {
  const lost = new Map<number, number>();
  const reads = new Map<string, RecordedStep>();
  const writes = new Map<number, RecordedStep>();
  const synchronised: number[] = [];
  for (const step of steps) {
    const { address, thread, operation, order } = step;
    const key = `${thread} ${address}`;
    if (address === undefined) {
      if (!step.private) synchronised[thread] = order;
    } else if (operation === 'read') {
      reads.set(key, step);
    } else {
      const [read, last] = [reads.get(key), writes.get(address)];
      reads.delete(key);
      writes.set(address, step);
      if (operation !== 'write' || read === undefined || last === undefined) continue;
      const isOneLine = sites[read.at].line === sites[step.at].line;
      if (!isOneLine && synchronised[thread] > read.order) continue;
      if (last.order > read.order && last.thread !== thread) lost.set(order, last.thread);
      else if (read.missed) lost.set(order, read.missed.writer);
    }
  }
  return lost;
}

/** A thread's latest FLUSH of a variable, among the steps so far. */
function lastFlush(steps: readonly RecordedStep[], thread: number, variable: string) {
  return steps.findLast(({ operation, thread: by, name }) => {
    return operation === 'flush' && by === thread && (name?.split(', ').includes(variable) ?? true);
  });
}

/** `earlier` are the last steps before the stale read. */
function flushHelp(read: RecordedStep, earlier: RecordedStep[], sites: readonly Place[]): string {
  const { variable, writer, writeAt } = read.missed as UnseenWrite;
  const since = earlier.findLastIndex((it) => it.thread === writer && it.at === writeAt);
  const sent = lastFlush(earlier.slice(since + 1), writer, variable);
  const received = lastFlush(earlier.slice(since + 1), read.thread, variable);
  const before = `before line ${sites[read.at].line}`;
  if (sent === undefined) {
    return `FLUSH(${variable}) by thread ${writer} after line ${sites[writeAt].line}, and then one ${before}`;
  }
  const swap = 'since flushes whose lists have nothing in common may be swapped';
  if (!read.missed?.writerFlushed)
    return `FLUSH without a list at line ${sites[sent.at].line}, ${swap}`;
  const isInPlace = received !== undefined && received.order > sent.order;
  return isInPlace ? `FLUSH without a list ${before}, ${swap}` : `FLUSH(${variable}) ${before}`;
}

function remarkOf(mark: StepMark): string {
  switch (mark.kind) {
    case 'lost-update':
      return `, losing thread ${mark.thread}'s update`;
    case 'stale':
      return `, which is stale: thread ${mark.writer} wrote ${mark.memory}; it needs a ${mark.help}`;
    case 'unflushed':
    case 'gate-wait':
      return '';
  }
}

function actionOf({ operation, name, value, construct, iteration }: Omit<Step, 'text'>): string {
  const section = `CRITICAL${name ? ` (${name})` : ''}`;
  const guard = (ofLock: string, ofBlock: string) => {
    if (construct === 'lock') return `${ofLock} the lock ${name}`;
    return `${ofBlock} ${construct === 'ordered' ? `ORDERED for ${iteration}` : section}`;
  };
  switch (operation) {
    case 'read':
    case 'write':
      return `${operation}s ${name} = ${value}`;
    case 'atomic':
      return `makes ${name} = ${value}, atomically`;
    case 'reduce':
      return `combines the partial results: ${name} = ${value}`;
    case 'flush':
      return `flushes ${name ?? 'everything'}`;
    case 'output':
      return `prints ${value?.trim().replace(/\s*\n\s*/g, ' / ')}`;
    case 'chunk':
      return `takes ${iteration}`;
    case 'task':
      return `${value} a task`;
    case 'fork':
      return `starts a team of ${value}`;
    case 'begin':
      return 'enters the region';
    case 'end':
      return 'ends its part of the region';
    case 'join':
      return 'goes on after the region';
    case 'arrive':
      return 'comes to the barrier';
    case 'leave':
      return 'leaves the barrier';
    case 'wait':
      if (construct === 'ordered') return `waits at the ORDERED gate with ${iteration}`;
      return construct === 'tasks' ? 'waits for tasks' : guard('waits for', 'waits for');
    case 'acquire':
      return guard('sets', 'enters');
    case 'release':
      return guard('unsets', 'leaves');
    case 'test-failed':
      return `finds the lock ${name} set`;
  }
}
