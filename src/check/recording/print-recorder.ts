/** Inside a worker: keeps what each statement prints, so that runs can be compared statement by statement. */

import type { Site } from '../../program/program.js';
import type { Report } from '../../supervisor/job.js';
import type { Observer, ThreadEvent } from '../../threads/observer.js';

/** By the site of a statement. Undefined for one that has printed too much to keep. */
export type Printed = Map<Site, string | undefined>;

declare module '../../supervisor/job.js' {
  interface Observation {
    prints?: boolean;
  }
  interface Report {
    printed?: Printed;
  }
}

const MOST_CHARACTERS = 2 ** 17;

export class PrintRecorder implements Observer {
  readonly iterations = false;
  private readonly printed: Printed = new Map();
  private readonly decoder = new TextDecoder();

  event(event: ThreadEvent): void {
    if (event.kind !== 'output' || event.stream !== 'stdout') return;
    const { printed } = this;
    const before = printed.has(event.at) ? printed.get(event.at) : '';
    if (before === undefined) return;
    const text = before + this.decoder.decode(event.bytes.slice());
    printed.set(event.at, text.length > MOST_CHARACTERS ? undefined : text);
  }

  finish(report: Report): void {
    report.printed = this.printed;
  }
}
