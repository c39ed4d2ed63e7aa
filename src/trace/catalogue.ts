/** Names what the records stand for in the user's terms, and numbers the activities and links. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Program, Site } from '../program/program.js';
import { ControlArea, LINE } from '../runtime/layout.js';
import { lockNumber } from '../threads/locks.js';
import { RecordKind, Field, SCHEDULES, TEAM_SIZES, type Slot } from './log.js';
import type { Activity, Line, Link } from './model.js';
import { countsByVariable } from './plan.js';
import type { Survey } from './survey.js';

/** Each numbered lock is an activity of its own, and a program may have a million. */
const MOST_NUMBERED_LOCKS = 99;

const LINK_TITLES = {
  ordered: 'ORDERED hand-over',
  doacross: 'SOURCE to SINK',
  depend: 'dependence between tasks',
} as const;

export interface TracedProgram {
  program: Program;
  sites: readonly Place[];
  survey: Survey;
  fileNames: readonly string[];
}

export class Catalogue {
  readonly activities: Activity[] = [];
  readonly links: Link[] = [];
  /** By kind and site, and then by whatever else tells two activities apart. */
  private readonly numbers = new Map<number, Map<number, number>>();
  private readonly linkNumbers = new Map<string, number>();

  constructor(
    private readonly traced: TracedProgram,
    private readonly cells: Float64Array,
  ) {}

  lineOf({ file, line }: Place): Line {
    return { file: this.traced.fileNames.indexOf(file), line };
  }

  lineAt(at: Site): Line {
    return this.lineOf(this.traced.sites[at]);
  }

  /** The activity of a record; -1 if the record is not a span. */
  activityOf(slot: Slot): number {
    const { cells } = this;
    const [kind, at] = [cells[slot + Field.kind] as RecordKind, cells[slot + Field.at]];
    const key = at * 64 + kind;
    let variants = this.numbers.get(key);
    if (variants === undefined) this.numbers.set(key, (variants = new Map<number, number>()));
    const variant = this.variantOf(kind, slot);
    let number = variants.get(variant);
    if (number === undefined) {
      const activity = this.describe(kind, at, variant);
      number = activity ? this.add({ place: this.lineAt(at), ...activity }) : -1;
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
      const name = this.traced.survey.variables.get(to)?.name ?? 'a variable';
      const title = kind === 'flush' ? `FLUSH handshake on ${name}` : LINK_TITLES[kind];
      number = this.links.push({ kind, title, from: this.lineAt(from), to: this.lineAt(to) }) - 1;
      this.linkNumbers.set(key, number);
    }
    return number;
  }

  private variantOf(kind: RecordKind, slot: Slot): number {
    const { cells } = this;
    switch (kind) {
      case RecordKind.workshare:
        return cells[slot + Field.b] * SCHEDULES.length + cells[slot + Field.a];
      case RecordKind.region:
        return cells[slot + Field.b];
      case RecordKind.iteration:
        return this.traced.survey.sections.has(cells[slot + Field.at]) ? cells[slot + Field.a] : 0;
      case RecordKind.stale:
      case RecordKind.chunk:
      case RecordKind.ordered:
      case RecordKind.orderedWait:
      case RecordKind.sinkWait:
      case RecordKind.critical:
      case RecordKind.criticalWait:
        return cells[slot + Field.of];
      case RecordKind.lock:
      case RecordKind.lockWait: {
        const number = lockNumber(cells[slot + Field.of]);
        const origin = cells[slot + Field.a];
        return origin * (MOST_NUMBERED_LOCKS + 1) + (number <= MOST_NUMBERED_LOCKS ? number : 0);
      }
      case RecordKind.serial:
      case RecordKind.master:
      case RecordKind.task:
      case RecordKind.taskWait:
      case RecordKind.sourcePosted:
      case RecordKind.sinkPassed:
      case RecordKind.dependence:
      case RecordKind.barrierWait:
      case RecordKind.joinWait:
      case RecordKind.ioWait:
      case RecordKind.spin:
      case RecordKind.startup:
      case RecordKind.flush:
      case RecordKind.output:
      case RecordKind.turnPassed:
      case RecordKind.turnTaken:
      case RecordKind.published:
      case RecordKind.seen:
      case RecordKind.paused:
        return 0;
    }
  }

  private describe(kind: RecordKind, at: Site, variant: number): Activity | undefined {
    switch (kind) {
      case RecordKind.serial:
        return { kind: 'serial', title: 'serial code' };
      case RecordKind.region: {
        const size = TEAM_SIZES[variant];
        const title = size === 'if-false' ? 'PARALLEL, with a false IF' : 'PARALLEL';
        return { kind: 'region', title, ...(size !== 'team' && { alone: size }) };
      }
      case RecordKind.workshare:
        return { kind: 'workshare', title: this.directive(at, variant) };
      case RecordKind.chunk:
        return { kind: 'chunk', title: 'chunk', ...this.inLoop(variant) };
      case RecordKind.iteration:
        return this.iteration(at, variant);
      case RecordKind.ordered:
        return { kind: 'ordered', title: 'ORDERED', ...this.inLoop(variant) };
      case RecordKind.orderedWait:
        return { kind: 'ordered-wait', title: 'wait at the ORDERED gate', ...this.inLoop(variant) };
      case RecordKind.critical:
        return { kind: 'critical', title: this.critical(variant) };
      case RecordKind.criticalWait:
        return { kind: 'lock-wait', title: `wait for ${this.critical(variant)}` };
      case RecordKind.lock:
        return { kind: 'lock', title: `holding ${this.lock(variant)}` };
      case RecordKind.lockWait:
        return { kind: 'lock-wait', title: `wait for ${this.lock(variant)}` };
      case RecordKind.master:
        return { kind: 'master', title: 'MASTER', alone: 'block' };
      case RecordKind.task:
        return { kind: 'task', title: `TASK of line ${this.lineAt(at).line}` };
      case RecordKind.taskWait:
        return { kind: 'task-wait', title: 'wait for tasks' };
      case RecordKind.sinkWait:
        return { kind: 'sink-wait', title: 'wait at the SINK', ...this.inLoop(variant) };
      case RecordKind.barrierWait:
        return { kind: 'barrier-wait', title: 'wait at the barrier' };
      case RecordKind.joinWait:
        return { kind: 'barrier-wait', title: 'wait at the closing barrier' };
      case RecordKind.ioWait:
        return { kind: 'io-wait', title: 'wait for input or output' };
      case RecordKind.spin:
        return { kind: 'spin', title: 'spin' };
      case RecordKind.startup:
        return { kind: 'startup', title: 'being woken' };
      case RecordKind.paused:
        return { kind: 'paused', title: 'paused' };
      case RecordKind.flush:
        return { kind: 'flush', title: 'FLUSH' };
      case RecordKind.stale: {
        const name = this.traced.survey.variables.get(at)?.name ?? 'a variable';
        return { kind: 'stale', title: `stale read of ${name}`, missed: this.lineAt(variant) };
      }
      case RecordKind.output:
      case RecordKind.turnPassed:
      case RecordKind.turnTaken:
      case RecordKind.published:
      case RecordKind.seen:
      case RecordKind.sourcePosted:
      case RecordKind.sinkPassed:
      case RecordKind.dependence:
        return undefined;
    }
  }

  /** The schedule is the one that was in force, which RUNTIME leaves to the environment. */
  private directive(at: Site, variant: number): string {
    const node = this.traced.survey.workshares.get(at);
    if (node !== undefined && node.construct !== 'do') return node.construct.toUpperCase();
    const schedule = SCHEDULES[variant % SCHEDULES.length].toUpperCase();
    const chunk = Math.floor(variant / SCHEDULES.length);
    const stated = chunk > (schedule === 'STATIC' ? 0 : 1) ? `,${chunk}` : '';
    return `DO${node?.ordered ? ' ORDERED' : ''} SCHEDULE(${schedule}${stated})`;
  }

  private iteration(at: Site, section: number): Activity {
    const { workshares, sections } = this.traced.survey;
    if (workshares.get(at)?.construct === 'single')
      return { kind: 'iteration', title: 'SINGLE block', alone: 'block' };
    const place = this.lineAt(sections.get(at)?.[section - 1] ?? at);
    return { kind: 'iteration', title: '', place, ...this.inLoop(at) };
  }

  private inLoop(at: Site): Pick<Activity, 'counter' | 'construct'> {
    const node = this.traced.survey.workshares.get(at);
    const counted = node?.construct === 'sections' ? 'section ' : 'iteration ';
    const counter = node && countsByVariable(node) ? `${node.index.variable.name}=` : counted;
    return { counter, construct: this.lineAt(at) };
  }

  private critical(mutex: number): string {
    const name = this.traced.program.criticalNames[(mutex - ControlArea.criticals.start) / LINE];
    return name ? `CRITICAL (${name})` : 'CRITICAL';
  }

  /**
   * A lock goes by the name under which it was initialised. That of an array or of a dummy argument
   * does not say which lock it is, so a number does.
   */
  private lock(variant: number): string {
    const number = variant % (MOST_NUMBERED_LOCKS + 1);
    const origin = (variant - number) / (MOST_NUMBERED_LOCKS + 1);
    const variable = this.traced.survey.variables.get(origin);
    if (variable === undefined) return 'a lock';
    const { name, dimensions, role } = variable;
    const isOneOfMany = dimensions.length > 0 || role === 'dummy';
    return isOneOfMany && number > 0 ? `lock ${number} (${name})` : `lock ${name}`;
  }
}
