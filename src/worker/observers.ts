/** Inside a worker: the one place where a thread is given its scheduler and its observers. */

import { CheckRecorder } from '../check/recording/recorder.js';
import type { Clock, ThreadHost } from '../host/host.js';
import { TemporaryView } from '../relaxed/view.js';
import type { AccessObserver, Observer } from '../threads/observer.js';
import { outOfLine } from '../threads/out-of-line.js';
import { Baton } from '../threads/seeded/baton.js';
import { virtualClock } from '../threads/seeded/clock.js';
import type { Thread } from '../threads/thread.js';
import { Recorder } from '../trace/recorder.js';
import { bufferOf, type Job, type Report } from '../supervisor/job.js';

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
  finish(report: Report): void;
}

const SHORT_RUN_STEPS = 2_000_000;

export function attachObservers(job: Job, thread: Thread, host: ThreadHost): Observers {
  const { seed } = job.settings;
  const baton = seed === undefined ? undefined : new Baton(thread, seed);
  // Each is told in this order. A view puts memory right before the baton passes, and the rest
  // come after the baton, so that they see a step when it is taken.
  const observers: ReportingObserver[] = [];
  const { history } = job;
  if (history && seed !== undefined)
    observers.push(new TemporaryView(thread, bufferOf(history), seed));
  if (baton) observers.push(baton);
  const { trace } = job.observation;
  const seconds = baton ? () => baton.now : host.clock(0).wallSeconds;
  const recorder = trace && new Recorder(thread, trace, seconds);
  if (recorder) observers.push(recorder);
  if (recorder && baton) baton.onTurn = (running) => recorder.turn(running);
  const { check } = job.observation;
  if (check) observers.push(new CheckRecorder(thread, check));

  thread.scheduler = baton;
  thread.observer = observers.length > 0 ? observers.reduce(both) : undefined;
  return {
    clock: baton && virtualClock(baton),
    isLong: () => baton === undefined || baton.steps > SHORT_RUN_STEPS,
    begin() {
      baton?.begin();
      recorder?.begin();
    },
    finish: (report) => observers.forEach((observer) => observer.finish?.(report)),
  };
}

function both(first: Observer, second: Observer): Observer {
  const [a, b] = [first.accesses, second.accesses];
  return {
    event(event) {
      first.event(event);
      second.event(event);
    },
    iterations: first.iterations || second.iterations,
    accesses: a && b ? bothAccesses(a, b) : (a ?? b),
    scopes: first.scopes ?? second.scopes,
  };
}

function bothAccesses(first: AccessObserver, second: AccessObserver): AccessObserver {
  return {
    stepsOnly: first.stepsOnly && second.stepsOnly,
    step(at) {
      first.step(at);
      second.step(at);
    },
    read: outOfLine((address, length, reference) => {
      first.read(address, length, reference);
      second.read(address, length, reference);
    }),
    wrote: outOfLine((address, length, reference) => {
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
