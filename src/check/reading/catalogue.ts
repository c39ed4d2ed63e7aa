/** What the source says about each reference of a Program. */

import type { Effects } from '../../analysis/effects.js';
import { usesOf, type Use } from '../../analysis/uses.js';
import type { Expression, Reference } from '../../program/expressions.js';
import {
  SIZE_OF,
  type Procedure,
  type Program,
  type Site,
  type Variable,
} from '../../program/program.js';
import type { Statement, Workshare } from '../../program/statements.js';
import { eachStatement, evaluatedBy, isSpan } from '../../program/tree.js';
import { atomicOrdering } from '../../threads/ordering.js';
import { Trait } from '../journal/journal.js';
import { referenceIdsOf } from '../journal/reference-ids.js';
import { LiveCode, type InterproceduralFacts } from './live-code.js';
import { ReadOnlyFinder } from './read-only.js';
import type { RegionFacts } from './regions.js';
import { settledVariables } from './settled.js';
import { updateOf, type Update } from './updates.js';

/** What the text of its own procedure says about a reference. */
export interface LocalFacts extends Use {
  id: number;
  /** Bytes in an element. */
  size: number;
  procedure: Procedure;
  statement: Statement;
  /** The statements around that one, outermost first. */
  around: readonly Statement[];
  /** The update of a variable in which it reads the old value, or writes the new one. */
  update: Update | undefined;
  /** Whether it reads a value only to put it back changed, and so learns nothing from it. */
  accumulates: boolean;
  /** Whether it is a data-sharing clause that copies the whole variable here. */
  copiedByClause: boolean;
}

export type Facts = LocalFacts & InterproceduralFacts;

/** A CRITICAL directive, or a call that sets a lock. */
export interface LockSite {
  name: string;
  threadDependent: boolean;
}

export interface WorkshareSite {
  node: Workshare;
  /** Code that knows the size of its team can tell who gets which chunk of a static loop. */
  usesTeamSize: boolean;
  /** Whether its region also waits on flags, as a pipeline does. */
  hasHandshake: boolean;
}

/** A call, or the fork of a region. */
export interface Caller {
  args: readonly Expression[];
  at: Site;
  procedure: Procedure;
  statement: Statement;
  around: readonly Statement[];
}

/** An object of the catalogue with fields that depend on which procedures are live. */
interface Dependent {
  procedure: Procedure;
  target: object;
  compute: (live: LiveCode) => object;
}

export class Catalogue {
  /** By id. The first stands for no reference. */
  readonly references: Facts[] = [];
  readonly traits: Uint16Array;
  readonly workshares = new Map<Site, WorkshareSite>();
  readonly locks = new Map<Site, LockSite>();
  /** If not, the detector need keep no record of flushes. That saves time, and changes no verdict. */
  readonly mayHaveFlags: boolean;
  /** Of each region and task. */
  private readonly forks = new Map<Site, { threadDependent: boolean }>();
  private readonly callers = new Map<Procedure, Caller[]>();
  private readonly dependents: Dependent[] = [];
  private live: LiveCode;

  constructor(readonly program: Program) {
    this.live = new LiveCode(program, new Set(program.procedures));
    this.references.length = 1;
    for (const procedure of program.procedures) {
      eachStatement(procedure.body, (node, around) => this.add(procedure, node, around));
    }
    const all = this.references.slice(1);
    for (const facts of all) this.track(facts.procedure, facts, (live) => live.factsOf(facts));
    const settled = settledVariables(all);
    // Without bounds checks, a store may go to any array.
    const readOnly = program.boundsChecks ? new ReadOnlyFinder(program) : undefined;
    this.traits = Uint16Array.from([0, ...all.map((facts) => traitsOf(facts, settled, readOnly))]);
    this.mayHaveFlags = all.some((facts) => {
      const { wait, mayPoll, raises, statement } = facts;
      return (
        Boolean(wait || mayPoll || raises) || (statement.kind === 'atomic' && mayAcquire(facts))
      );
    });
  }

  /** A constant has none. */
  factsOf(reference: Reference): Facts | undefined {
    return this.references[referenceIdsOf(this.program).of(reference)];
  }

  /** Whether another thread, running the same iteration, might not begin this region or task. */
  isThreadDependent(fork: Site): boolean {
    return this.forks.get(fork)?.threadDependent ?? false;
  }

  effectsOf(list: readonly Statement[]): Effects {
    return this.live.effectsOf(list);
  }

  regionsAround(procedure: Procedure): RegionFacts {
    return this.live.regionsAround(procedure);
  }

  callersOf(procedure: Procedure): Caller[] {
    return (this.callers.get(procedure) ?? []).filter((it) => this.isLive(it.procedure));
  }

  isLive(procedure: Procedure): boolean {
    return this.live.procedures.has(procedure);
  }

  /**
   * All procedures are live at first. This makes it just the given ones, and says whether that changes
   * any fact about them, in which case a run must be observed again.
   */
  setLive(procedures: ReadonlySet<Procedure>): boolean {
    const old = this.live.procedures;
    if (old.size === procedures.size && [...old].every((it) => procedures.has(it))) return false;
    this.live = new LiveCode(this.program, new Set(procedures));
    let hasChanged = false;
    for (const { procedure, target, compute } of this.dependents) {
      if (!procedures.has(procedure)) continue;
      const fields = compute(this.live);
      hasChanged ||= differs(target, fields);
      Object.assign(target, fields);
    }
    return hasChanged;
  }

  private track<T extends object, F extends object>(
    procedure: Procedure,
    target: T,
    compute: (live: LiveCode) => F,
  ): T & F {
    this.dependents.push({ procedure, target, compute });
    return Object.assign(target, compute(this.live));
  }

  private add(procedure: Procedure, statement: Statement, around: readonly Statement[]): void {
    const { references } = this;
    for (const { reference, use } of usesOf(statement)) {
      const id = referenceIdsOf(this.program).of(reference);
      if (id < references.length) continue;
      references.push({
        id,
        reference,
        use,
        size: SIZE_OF[reference.variable.type],
        procedure,
        statement,
        around,
        update: undefined,
        accumulates: false,
        copiedByClause: isClauseCopy(statement),
        threadDependent: false,
        tested: false,
        wait: undefined,
        isFlushedInRegion: false,
        mayPoll: false,
        endsFlushingLoop: false,
        isFlag: false,
        raises: undefined,
      });
    }
    this.noteConstruct(procedure, statement);
    const calls = evaluatedBy(statement).filter((part) => part.op === 'call');
    const forks = statement.kind === 'parallel' ? [{ ...statement, callee: statement.region }] : [];
    for (const { callee, args, at } of [...calls, ...forks]) {
      if (typeof callee !== 'number') continue;
      const called = this.program.procedures[callee];
      if (!this.callers.has(called)) this.callers.set(called, []);
      this.callers.get(called)?.push({ args, at, procedure, statement, around });
    }
    if (statement.kind !== 'assign' || statement.to.variable.name === '') return;
    const update = updateOf(statement, around.at(-1));
    for (const reference of update ? [statement.to, ...update.reads] : []) {
      const facts = this.factsOf(reference);
      if (facts === undefined) continue;
      facts.update = update;
      facts.accumulates = facts.use === 'read' && facts.statement === statement;
    }
  }

  private noteConstruct(procedure: Procedure, node: Statement): void {
    const byThread = <T extends object>(target: T, what: Reference | Statement) =>
      this.track(procedure, target, ({ flow }) => ({
        threadDependent: flow.isThreadDependent(what),
      }));
    const addLock = (at: Site, name: string, what: Reference | Statement) =>
      this.locks.set(at, byThread({ name }, what));
    if (node.kind === 'parallel' || node.kind === 'task')
      this.forks.set(node.at, byThread({}, node));
    if (node.kind === 'workshare') {
      const site = this.track(procedure, { node }, (live) => {
        const { usesTeamSize, hasHandshake } = live.regionsAround(procedure);
        return { usesTeamSize, hasHandshake };
      });
      this.workshares.set(node.at, site);
    }
    if (node.kind === 'critical') {
      const name = this.program.criticalNames[node.name];
      addLock(node.at, name ? `CRITICAL (${name})` : 'the unnamed CRITICAL', node);
    }
    for (const part of evaluatedBy(node)) {
      if (part.op !== 'service') continue;
      const [lock] = part.args;
      if ((part.name !== 'setLock' && part.name !== 'testLock') || !isSpan(lock)) continue;
      const { variable, subscripts } = lock.start;
      const name = `${subscripts.length > 0 ? 'a lock of' : 'lock'} ${variable.name}`;
      addLock(part.at, name, lock.start);
    }
  }
}

/** Of an ATOMIC: whether the program may go by what it reads. */
export function mayAcquire({ tested, statement }: Facts): boolean {
  if (statement.kind !== 'atomic' || statement.access === 'write') return tested;
  return tested || atomicOrdering(statement).acquires;
}

/** A Wait is made anew for each set of live procedures, so two are compared by their site. */
function differs(target: object, fields: object): boolean {
  const plain = (value: unknown) => (value instanceof Object && 'at' in value ? value.at : value);
  return Object.entries(fields).some(([key, it]) => plain(it) !== plain(Reflect.get(target, key)));
}

function traitsOf(
  facts: Facts,
  settled: ReadonlySet<Variable>,
  readOnly: ReadOnlyFinder | undefined,
): number {
  const { size, reference, accumulates, statement } = facts;
  const { dimensions } = reference.variable;
  // A call could synchronise between the read and the write.
  const isRewritten = accumulates && !evaluatedBy(statement).some(({ op }) => op === 'call');
  // The INITIALIZER of a declared reduction reads the original as the construct begins.
  const isInitial = reference.variable.name === 'OMP_ORIG';
  return (
    size |
    (dimensions.length > 0 ? Trait.array : 0) |
    (isRewritten || isInitial ? Trait.rewritten : 0) |
    (settled.has(reference.variable) ? Trait.settled : 0) |
    (readOnly?.isReadOnly(facts) ? Trait.readOnly : 0)
  );
}

/** The program's own assignments name elements, or go from one variable to itself or another name. */
function isClauseCopy(node: Statement): boolean {
  if (node.kind === 'assign' && node.value.op === 'load') {
    // A scalar on its way into the data of a task.
    const [to, from] = [node.to.variable, node.value.from.variable];
    const isScalar = to.dimensions.length === 0 && to.storage.class === 'indirect';
    return isScalar && to.name === from.name && to.block !== from.block && !to.sharing;
  }
  if (node.kind !== 'evaluate' || node.value.op !== 'service' || node.value.name !== 'copy') {
    return false;
  }
  const [to, from] = node.value.args.filter(isSpan).map(({ start }) => start.variable);
  return to !== from && to.name === from.name;
}
