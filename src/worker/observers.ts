/** Inside a worker: the one place where a thread is given its scheduler and its observers. */

import { PrintRecorder } from '../check/recording/print-recorder.js';
import { CheckRecorder } from '../check/recording/recorder.js';
import { UseRecorder } from '../check/recording/use-recorder.js';
import type { Clock, ThreadHost } from '../host/host.js';
import { ScheduledView } from '../relaxed/scheduled-view.js';
import { TemporaryView } from '../relaxed/view.js';
import { StepRecorder } from '../steps/recorder.js';
import { MoveBoundaries } from '../threads/moves/boundaries.js';
import { Footprints } from '../threads/moves/footprints.js';
import { MoveScheduler } from '../threads/moves/move-scheduler.js';
import type { AccessObserver, Observer, ScopeObserver } from '../threads/observer.js';
import { outOfLine } from '../threads/out-of-line.js';
import { virtualClock } from '../threads/seeded/clock.js';
import { Path } from '../threads/seeded/path.js';
import { RandomChoices } from '../threads/seeded/random-choices.js';
import { ReplayedChoices } from '../threads/seeded/replayed-choices.js';
import { TurnScheduler } from '../threads/seeded/scheduler.js';
import type { Thread } from '../threads/thread.js';
import { Recorder } from '../trace/recorder.js';
import type { Job, Report } from '../supervisor/job.js';

/** An observer that may have something to tell the host when its thread has ended. */
export interface ReportingObserver extends Observer {
  finish?(report: Report): void;
}

export interface Observers {
  /** Takes the place of the host's clock. */
  clock: Clock | undefined;
  /** False while a seeded run is short. Such runs come by the hundred, and each compiles anew. */
  isLong: () => boolean;
  /** Returns when the thread may start. */
  begin(): void;
  /** Returns when the thread may end the run, and throws if another has. */
  beforeEnd(): void;
  finish(report: Report): void;
}

const SHORT_RUN_STEPS = 2_000_000;

export function attachObservers(job: Job, thread: Thread, host: ThreadHost): Observers {
  const scheduler = schedulerFor(job, thread);
  // Each is told in this order. A view puts memory right before a turn ends, and the rest
  // come after the scheduler, so that they see a step when it is taken.
  const observers: ReportingObserver[] = [];
  const view = scheduler && viewFor(job, thread, scheduler);
  const moves = scheduler instanceof MoveScheduler ? scheduler : undefined;
  if (moves) {
    observers.push(
      new MoveBoundaries(thread, moves, view instanceof ScheduledView ? view : undefined),
    );
  }
  if (view) observers.push(view);
  if (scheduler) observers.push(scheduler);
  if (moves) observers.push(new Footprints(thread, moves));
  const { trace } = job.observation;
  const seconds = scheduler ? () => scheduler.now : host.clock(0).wallSeconds;
  const recorder = trace && new Recorder(thread, trace, seconds);
  if (recorder) observers.push(recorder);
  if (recorder && scheduler) scheduler.onTurn = (running) => recorder.turn(running);
  if (recorder) view?.onStale.push((read) => recorder.stale(read));
  const { steps } = job.observation;
  if (steps) observers.push(new StepRecorder(thread, steps, view, moves));
  const { check } = job.observation;
  if (job.observation.uses) observers.push(new UseRecorder());
  if (job.observation.prints) observers.push(new PrintRecorder());
  if (check) observers.push(new CheckRecorder(thread, check));

  thread.scheduler = scheduler;
  thread.observer = observers.length > 0 ? observers.reduce(both) : undefined;
  return {
    clock: scheduler && virtualClock(scheduler),
    isLong: () => scheduler === undefined || scheduler.steps > SHORT_RUN_STEPS,
    begin() {
      scheduler?.begin();
      recorder?.begin();
    },
    beforeEnd: () => moves?.beforeEnd(),
    finish: (report) => observers.forEach((observer) => observer.finish?.(report)),
  };
}

function viewFor({ history }: Job, thread: Thread, scheduler: TurnScheduler) {
  if (history === undefined) return undefined;
  return scheduler instanceof MoveScheduler
    ? new ScheduledView(thread, history, scheduler)
    : new TemporaryView(thread, history, scheduler);
}

/** The one place where a run's source of choices is picked. */
function schedulerFor(
  { settings: { seed }, observation }: Job,
  thread: Thread,
): TurnScheduler | undefined {
  if (seed === undefined) return undefined;
  if (observation.moves) return new MoveScheduler(thread, observation.moves);
  const { replay, record } = observation.paths ?? {};
  return new TurnScheduler(
    thread,
    (table, turn) =>
      replay
        ? new ReplayedChoices(new Path(replay), table, turn)
        : new RandomChoices(seed, thread, table, turn),
    record && new Path(record),
  );
}

function both(first: Observer, second: Observer): Observer {
  const [a, b] = [first.accesses, second.accesses];
  const [c, d] = [first.scopes, second.scopes];
  return {
    event(event) {
      first.event(event);
      second.event(event);
    },
    iterations: first.iterations || second.iterations,
    accesses: a && b ? bothAccesses(a, b) : (a ?? b),
    scopes: c && d ? bothScopes(c, d) : (c ?? d),
  };
}

function bothScopes(first: ScopeObserver, second: ScopeObserver): ScopeObserver {
  const all = [first, second];
  return {
    watchesLocals: all.some((it) => it.watchesLocals),
    watched: first.watched ?? second.watched,
    stepsLocals: first.stepsLocals || second.stepsLocals,
    enterFrame: (fp, size, procedure) => all.forEach((it) => it.enterFrame(fp, size, procedure)),
    leaveFrame: () => all.forEach((it) => it.leaveFrame()),
    enterLoop: (address, variable) => all.forEach((it) => it.enterLoop(address, variable)),
    leaveLoop: () => all.forEach((it) => it.leaveLoop()),
    isSettled: (variable) => first.isSettled(variable) || second.isSettled(variable),
  };
}

function bothAccesses(first: AccessObserver, second: AccessObserver): AccessObserver {
  return {
    stepsOnly: first.stepsOnly && second.stepsOnly,
    step(at, operation, address, length, call) {
      first.step(at, operation, address, length, call);
      second.step(at, operation, address, length, call);
    },
    transfer(call, a, b) {
      first.transfer?.(call, a, b);
      second.transfer?.(call, a, b);
    },
    read: outOfLine<AccessObserver['read']>((address, length, reference) => {
      first.read(address, length, reference);
      second.read(address, length, reference);
    }),
    wrote: outOfLine<AccessObserver['wrote']>((address, length, reference) => {
      first.wrote(address, length, reference);
      second.wrote(address, length, reference);
    }),
    undefine(address, length, reference) {
      first.undefine(address, length, reference);
      second.undefine(address, length, reference);
    },
    fresh(address, length) {
      first.fresh(address, length);
      second.fresh(address, length);
    },
  };
}
