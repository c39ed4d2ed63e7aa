/** Inside a worker: notes which variables the thread reads and writes in each region, for `--sharing`. */

import type { Reference } from '../../program/expressions.js';
import type { Site } from '../../program/program.js';
import type { Report } from '../../supervisor/job.js';
import type { AccessObserver, Observer, ThreadEvent } from '../../threads/observer.js';

/** The names that one thread has used in one region. */
export interface RegionUses {
  at: Site;
  number: number;
  read: Set<string>;
  written: Set<string>;
}

declare module '../../supervisor/job.js' {
  interface Observation {
    uses?: boolean;
  }
  interface Report {
    uses?: RegionUses[];
  }
}

export class UseRecorder implements Observer, AccessObserver {
  readonly iterations = false;
  readonly accesses = this;
  private readonly all = new Map<string, RegionUses>();
  private readonly open: RegionUses[] = [];

  step(): void {}
  undefine(): void {}
  fresh(): void {}

  read(_address: number, _length: number, reference: Reference | undefined): void {
    this.note('read', reference);
  }

  wrote(_address: number, _length: number, reference: Reference | undefined): void {
    this.note('written', reference);
  }

  event(event: ThreadEvent): void {
    if (event.kind === 'region-begin') {
      const { at, number } = event;
      const uses = this.all.get(`${at} ${number}`) ?? {
        at,
        number,
        read: new Set(),
        written: new Set(),
      };
      this.all.set(`${at} ${number}`, uses);
      this.open.push(uses);
    } else if (event.kind === 'region-end') {
      this.open.pop();
    } else if (event.kind === 'atomic-end') {
      if (event.node.access !== 'write') this.note('read', event.target.reference);
      if (event.node.access !== 'read') this.note('written', event.target.reference);
    }
  }

  finish(report: Report): void {
    report.uses = [...this.all.values()];
  }

  /** A local of a procedure that the region calls may have the name of one of its own variables. */
  private note(how: 'read' | 'written', reference: Reference | undefined): void {
    const { name = '', sharing, role } = reference?.variable ?? {};
    const isNamed = sharing !== undefined || role === 'threadprivate' || role === 'common';
    if (isNamed) this.open.at(-1)?.[how].add(name);
  }
}
