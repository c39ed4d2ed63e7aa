/** The OMP_ routines, as services of one thread. */

import { NUMBERED_CONTROLS, type THREAD_SERVICES } from '../program/services.js';
import type { Implementation } from '../program/signature.js';
import { MAX_THREADS } from '../runtime/layout.js';
import { cancel } from './cancel.js';
import { currentDoacross } from './doacross.js';
import { describeControls } from './environment.js';
import { spin } from './fence.js';
import { Locks } from './locks.js';
import {
  beginTaskgroup,
  endTaskgroup,
  noteReductionCopy,
  reductionOriginal,
  taskwait,
  taskyield,
} from './task-waits.js';
import { RUNTIME_SCHEDULES, scheduleChunk, Team, type Controls } from './team.js';
import { threadTerminal } from './terminal.js';
import type { Thread } from './thread.js';

/** A modifier of a kind of schedule. Every schedule here is monotonic. */
const MONOTONIC = 1 << 31;

const WALL_TICK_SECONDS = 1e-9;

export function createThreadServices(thread: Thread): Implementation<typeof THREAD_SERVICES> {
  const { words } = thread;
  const locks = new Locks(thread);

  function control(change: Partial<Controls>): void {
    thread.member.controls = { ...thread.member.controls, ...change };
  }

  /** The thread's number and team size at an enclosing level. */
  function ancestor(wanted: number): { number: number; size: number } {
    let { team, number, level } = thread.member;
    level -= thread.member.controls.baseLevel;
    if (wanted < 0 || wanted > level) return { number: -1, size: -1 };
    for (; level > wanted; level--) {
      number = words[team + Team.parentNumber];
      team = words[team + Team.parent];
    }
    return { number, size: wanted === 0 ? 1 : words[team + Team.size] };
  }

  const activeLevel = () => thread.member.activeLevel - thread.member.controls.baseActiveLevel;

  return {
    threadNumber: () => thread.member.number,
    teamSize: () => thread.member.size,
    maxThreads: () => thread.member.controls.threads,
    setThreads(threads) {
      thread.observer?.event({ kind: 'set-threads', at: thread.site });
      control({ threads: Math.max(threads, 1) });
    },
    processorCount: () => thread.settings.processors,
    threadLimit: () => thread.member.controls.threadLimit || MAX_THREADS,
    inParallel: () => Number(activeLevel() > 0),
    getDynamic: () => Number(thread.member.controls.dynamic),
    setDynamic: (on) => control({ dynamic: on !== 0 }),
    getNested: () => Number(thread.member.controls.nested),
    setNested: (on) => control({ nested: on !== 0 }),
    getMaxActiveLevels() {
      const { nested, maxActiveLevels } = thread.member.controls;
      return nested ? maxActiveLevels : Math.min(maxActiveLevels, 1);
    },
    setMaxActiveLevels(levels) {
      if (levels >= 0) control({ maxActiveLevels: levels, nested: levels > 1 });
    },
    level: () => thread.member.level - thread.member.controls.baseLevel,
    activeLevel,
    ancestorThreadNumber: (level) => ancestor(level).number,
    ancestorTeamSize: (level) => ancestor(level).size,
    setSchedule(kind, chunk) {
      kind &= ~MONOTONIC;
      if (kind < 1 || kind > RUNTIME_SCHEDULES.length) return;
      const schedule = RUNTIME_SCHEDULES[kind - 1];
      control({ schedule, chunk: scheduleChunk(schedule, chunk) });
    },
    scheduleKind: () => RUNTIME_SCHEDULES.indexOf(thread.member.controls.schedule) + 1,
    scheduleChunk: () => thread.member.controls.chunk,
    wallTick: () => WALL_TICK_SECONDS,
    initLock: (variable, _length, nestable) => locks.init(variable, nestable),
    destroyLock: (variable, _length, nestable) => locks.destroy(variable, nestable),
    setLock: (variable, _length, nestable) => locks.set(variable, nestable),
    unsetLock: (variable, _length, nestable) => locks.unset(variable, nestable),
    testLock: (variable, _length, nestable) => locks.test(variable, nestable),
    control: (index) => thread.member.controls[NUMBERED_CONTROLS[index]],
    setControl(index, value) {
      if (value >= 0) control({ [NUMBERED_CONTROLS[index]]: value });
    },
    displayEnvironment() {
      const text = new TextEncoder().encode(describeControls(thread.settings.controls));
      threadTerminal(thread).write('stderr', text, text.length);
    },
    inFinal: () => Number(thread.member.task.final),
    taskwait: () => taskwait(thread),
    taskyield: () => taskyield(thread),
    beginTaskgroup: () => beginTaskgroup(thread),
    endTaskgroup: () => endTaskgroup(thread),
    noteReductionCopy: (copy, original) => noteReductionCopy(thread, copy, original),
    reductionOriginal: (address) => reductionOriginal(thread, address),
    doacrossLevel(text, length, start, step, trips) {
      const name = String.fromCharCode(...thread.memory.bytes.subarray(text, text + length));
      (thread.member.doacrossLevels ??= []).push({ name, start, step, trips });
    },
    source: (iteration) => currentDoacross(thread).source(iteration),
    sink: (iteration) => currentDoacross(thread).sink(iteration),
    cancel: (construct, activates) => Number(cancel(thread, construct, activates !== 0)),
    publish(value) {
      words[thread.member.team + Team.published] = value;
    },
    published() {
      thread.memory.refresh();
      return words[thread.member.team + Team.published];
    },
    spin: (laps) => spin(thread, laps),
  };
}
