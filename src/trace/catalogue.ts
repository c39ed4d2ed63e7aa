/** Names what the records stand for in the user's terms, and numbers the activities and links. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Program, Site } from '../program/program.js';
import { Area, LINE } from '../runtime/layout.js';
import { lockNumber } from '../threads/locks.js';
import { Entry, Field, SCHEDULES, type Slot } from './log.js';
import type { Activity, Line, Link } from './model.js';
import { countsByVariable } from './plan.js';
import type { Survey } from './survey.js';

/** Each numbered lock is an activity of its own, and a program may have a million. */
const MOST_NUMBERED_LOCKS = 99;

export interface Subject {
  program: Program;
  sites: readonly Place[];
  survey: Survey;
  fileNames: readonly string[];
}

export class Catalogue {
  readonly activities: Activity[] = [];
  readonly links: Link[] = [];
  /** By entry and site, and then by whatever else tells two activities apart. */
  private readonly numbers = new Map<number, Map<number, number>>();
  private readonly linkNumbers = new Map<string, number>();

  constructor(
    private readonly subject: Subject,
    private readonly cells: Float64Array,
  ) {}

  lineOf({ file, line }: Place): Line {
    return { file: this.subject.fileNames.indexOf(file), line };
  }

  lineAt(at: Site): Line {
    return this.lineOf(this.subject.sites[at]);
  }

  /** The activity of a record; -1 if the record is not a span. */
  activityOf(slot: Slot): number {
    const { cells } = this;
    const [entry, at] = [cells[slot + Field.entry] as Entry, cells[slot + Field.at]];
    const key = at * 32 + entry;
    let variants = this.numbers.get(key);
    if (variants === undefined) this.numbers.set(key, (variants = new Map<number, number>()));
    const variant = this.variantOf(entry, slot);
    let number = variants.get(variant);
    if (number === undefined) {
      const activity = this.describe(entry, at, variant);
      number = activity ? this.add({ ...activity, place: this.lineAt(at) }) : -1;
      variants.set(variant, number);
    }
    return number;
  }

  add(activity: Activity): number {
    return this.activities.push(activity) - 1;
  }

  linkOf(kind: Link['kind'], from: Site, to: Site): number {
    const key = `${kind} ${from} ${to}`;
    let number = this.linkNumbers.get(key);
    if (number === undefined) {
      const name = this.subject.survey.variables.get(to)?.name ?? 'a variable';
      const title = kind === 'ordered' ? 'ORDERED hand-over' : `FLUSH handshake on ${name}`;
      number = this.links.push({ kind, title, from: this.lineAt(from), to: this.lineAt(to) }) - 1;
      this.linkNumbers.set(key, number);
    }
    return number;
  }

  private variantOf(entry: Entry, slot: Slot): number {
    const { cells } = this;
    switch (entry) {
      case Entry.workshare:
        return cells[slot + Field.b] * SCHEDULES.length + cells[slot + Field.a];
      case Entry.chunk:
      case Entry.iteration:
      case Entry.ordered:
      case Entry.orderedWait:
      case Entry.critical:
      case Entry.criticalWait:
        return cells[slot + Field.of];
      case Entry.lock:
      case Entry.lockWait: {
        const number = lockNumber(cells[slot + Field.of]);
        return number <= MOST_NUMBERED_LOCKS ? number : 0;
      }
      default:
        return 0;
    }
  }

  private describe(entry: Entry, at: Site, variant: number): Activity | undefined {
    switch (entry) {
      case Entry.serial:
        return { kind: 'serial', title: 'serial code' };
      case Entry.region:
        return { kind: 'region', title: 'PARALLEL' };
      case Entry.workshare:
        return { kind: 'workshare', title: this.directive(at, variant) };
      case Entry.chunk:
        return { kind: 'chunk', title: 'chunk', ...this.inLoop(variant) };
      case Entry.iteration: {
        const single = this.subject.survey.workshares.get(at)?.construct === 'single';
        return single
          ? { kind: 'iteration', title: 'SINGLE block' }
          : { kind: 'iteration', title: '', ...this.inLoop(variant) };
      }
      case Entry.ordered:
        return { kind: 'ordered', title: 'ORDERED', ...this.inLoop(variant) };
      case Entry.orderedWait:
        return { kind: 'ordered-wait', title: 'wait at the ORDERED gate', ...this.inLoop(variant) };
      case Entry.critical:
        return { kind: 'critical', title: this.critical(variant) };
      case Entry.criticalWait:
        return { kind: 'lock-wait', title: `wait for ${this.critical(variant)}` };
      case Entry.lock:
        return { kind: 'lock', title: `holding ${this.lock(at, variant)}` };
      case Entry.lockWait:
        return { kind: 'lock-wait', title: `wait for ${this.lock(at, variant)}` };
      case Entry.master:
        return { kind: 'master', title: 'MASTER' };
      case Entry.barrierWait:
        return { kind: 'barrier-wait', title: 'wait at the barrier' };
      case Entry.joinWait:
        return { kind: 'barrier-wait', title: 'wait at the closing barrier' };
      case Entry.ioWait:
        return { kind: 'io-wait', title: 'wait for input or output' };
      case Entry.spin:
        return { kind: 'spin', title: 'spin' };
      case Entry.startup:
        return { kind: 'startup', title: 'being woken' };
      case Entry.paused:
        return { kind: 'paused', title: 'paused' };
      case Entry.flush:
        return { kind: 'flush', title: 'FLUSH' };
      case Entry.output:
      case Entry.turnPassed:
      case Entry.turnTaken:
      case Entry.published:
      case Entry.seen:
        return undefined;
    }
  }

  /** The schedule is the one that was in force, which RUNTIME leaves to the environment. */
  private directive(at: Site, variant: number): string {
    const node = this.subject.survey.workshares.get(at);
    if (node !== undefined && node.construct !== 'do') return node.construct.toUpperCase();
    const schedule = SCHEDULES[variant % SCHEDULES.length].toUpperCase();
    const chunk = Math.floor(variant / SCHEDULES.length);
    const stated = chunk > (schedule === 'STATIC' ? 0 : 1) ? `,${chunk}` : '';
    return `DO${node?.ordered ? ' ORDERED' : ''} SCHEDULE(${schedule}${stated})`;
  }

  private inLoop(at: Site): Pick<Activity, 'counter' | 'construct'> {
    const node = this.subject.survey.workshares.get(at);
    const counted = node?.construct === 'sections' ? 'section ' : 'iteration ';
    const counter = node && countsByVariable(node) ? `${node.index.variable.name}=` : counted;
    return { counter, construct: this.lineAt(at) };
  }

  private critical(mutex: number): string {
    const name = this.subject.program.criticalNames[(mutex - Area.criticals.start) / LINE];
    return name ? `CRITICAL (${name})` : 'CRITICAL';
  }

  /** The name of an array or of a dummy argument does not say which lock it is, so a number does. */
  private lock(at: Site, number: number): string {
    const variable = this.subject.survey.variables.get(at);
    if (variable === undefined) return 'a lock';
    const { name, dimensions, role } = variable;
    const isOneOfMany = dimensions.length > 0 || role === 'dummy';
    return isOneOfMany && number > 0 ? `lock ${number} (${name})` : `lock ${name}`;
  }
}
