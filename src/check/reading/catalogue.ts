/** Numbers the references of a Program, and notes what the source says about each. */

import type { Expression } from '../../program/expressions.js';
import { SIZE_OF, type Procedure, type Program, type Site } from '../../program/program.js';
import type { Statement, Workshare } from '../../program/statements.js';
import { isSpan } from '../../program/tree.js';
import { Trait } from '../journal/journal.js';
import { EffectFinder } from './effects.js';
import { Flow } from './flow.js';
import { ReadOnlyFinder } from './read-only.js';
import { markSettled } from './settled.js';
import { updateOf, type Update } from './updates.js';
import { flushes, readLoops, type LoopFacts, type Wait } from './waits.js';
import { eachStatement, evaluatedBy, sameVariable, usesOf, type Use } from './walk.js';

export interface Facts extends Use {
  /** Bytes in an element. */
  size: number;
  procedure: Procedure;
  statement: Statement;
  /** The statements around that one, outermost first. */
  around: readonly Statement[];
  /** Whether another thread, running the same iteration, might touch something else, or nothing. */
  threadDependent: boolean;
  /** Whether the value that it reads decides a branch. */
  tested: boolean;
  /** The loop that waits for this variable to change. */
  wait: Wait | undefined;
  /** Whether it reads a flag, given that the thread has flushed that. */
  mayPoll: boolean;
  /** Whether it decides if a loop goes on, which flushes it. The first test may precede that flush. */
  endsFlushingLoop: boolean;
  /** Whether some loop waits for its variable, and flushes it. */
  isFlag: boolean;
  /** The update of a variable in which it reads the old value, or writes the new one. */
  update: Update | undefined;
  /** Whether it reads a value only to put it back changed, and so learns nothing from it. */
  accumulates: boolean;
  /** Whether it is a data-sharing clause that copies the whole variable here. */
  copiedByClause: boolean;
  /** Of a store that may raise a flag: whether it is known to, or is only of a constant. */
  raises: 'flag' | 'constant' | undefined;
}

/** A CRITICAL directive, or a call that sets a lock. */
export interface LockSite {
  name: string;
  threadDependent: boolean;
}

/** A call, or the fork of a region. */
export interface Caller {
  args: readonly Expression[];
  at: Site;
  procedure: Procedure;
  statement: Statement;
  around: readonly Statement[];
}

export class Catalogue {
  /** By id. The first stands for no reference. */
  readonly references: Facts[] = [];
  readonly traits: Uint16Array;
  readonly workshares = new Map<Site, Workshare>();
  readonly locks = new Map<Site, LockSite>();
  readonly callers = new Map<Procedure, Caller[]>();
  readonly effects: EffectFinder;
  hasFlush = false;
  /** Whether any thread can learn of another's progress from a flag. */
  readonly hasFlags: boolean;
  /** A program that knows the size of its team can tell who gets which chunk of a static loop. */
  /** Whether some loop waits for a flag that it flushes. */
  readonly hasHandshake: boolean;
  asksTeamSize = false;
  private readonly flow: Flow;
  private readonly loops: LoopFacts;
  private readonly flushing = new Map<readonly Statement[], boolean>();

  /** This gives each reference of the Program its `id`, and marks the variables that are `settled`. */
  constructor(readonly program: Program) {
    this.effects = new EffectFinder(program);
    this.flow = new Flow(program);
    this.loops = readLoops(program, this.effects);
    this.references.length = 1;
    for (const procedure of program.procedures) {
      eachStatement(procedure.body, (node, around) => this.add(procedure, node, around));
    }
    const all = this.references.slice(1);
    markSettled(all);
    const flags = all.filter(({ wait, reference }) => wait && flushes(wait, reference.variable));
    for (const facts of all) this.complete(facts, flags);
    // Without bounds checks, a store may go to any array.
    const readOnly = program.boundsChecks ? new ReadOnlyFinder(this.effects) : undefined;
    this.traits = Uint16Array.from([0, ...all.map((facts) => traitsOf(facts, readOnly))]);
    this.hasFlags = all.some(({ wait, mayPoll, tested, statement }) => {
      return wait !== undefined || mayPoll || (statement.kind === 'atomic' && tested);
    });
    this.hasFlags ||= this.hasFlush;
    this.hasHandshake = this.hasFlush && all.some(({ wait }) => wait !== undefined);
  }

  private add(procedure: Procedure, statement: Statement, around: readonly Statement[]): void {
    const { flow, references } = this;
    for (const { reference, use } of usesOf(statement)) {
      if (reference.id !== undefined || reference.variable.role === 'constant') continue;
      reference.id = references.length;
      references.push({
        reference,
        use,
        size: SIZE_OF[reference.variable.type],
        procedure,
        statement,
        around,
        threadDependent: flow.isThreadDependent(reference),
        tested: flow.isTested(reference),
        wait: this.loops.waits.get(reference),
        mayPoll: false,
        endsFlushingLoop: this.loops.flushedExits.has(reference),
        isFlag: false,
        update: undefined,
        accumulates: false,
        copiedByClause: isClauseCopy(statement),
        raises: undefined,
      });
    }
    this.noteConstruct(statement);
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
    for (const { id } of update ? [statement.to, ...update.reads] : []) {
      if (id === undefined) continue;
      const facts = references[id];
      facts.update = update;
      facts.accumulates = facts.use === 'read' && facts.statement === statement;
    }
  }

  private noteConstruct(node: Statement): void {
    const { flow, locks } = this;
    if (node.kind === 'flush') this.hasFlush = true;
    if (node.kind === 'workshare') this.workshares.set(node.at, node);
    if (node.kind === 'critical') {
      const name = this.program.criticalNames[node.name];
      const threadDependent = flow.isThreadDependent(node);
      locks.set(node.at, {
        name: name ? `CRITICAL (${name})` : 'the unnamed CRITICAL',
        threadDependent,
      });
    }
    for (const part of evaluatedBy(node)) {
      if (part.op !== 'service') continue;
      if (part.name === 'teamSize' || part.name === 'maxThreads') this.asksTeamSize = true;
      const [lock] = part.args;
      if ((part.name !== 'setLock' && part.name !== 'testLock') || !isSpan(lock)) continue;
      const { variable, subscripts } = lock.start;
      const name = `${subscripts.length > 0 ? 'a lock of' : 'lock'} ${variable.name}`;
      locks.set(part.at, { name, threadDependent: flow.isThreadDependent(lock.start) });
    }
  }

  /** Adds what can be told only once the whole program has been seen. */
  private complete(facts: Facts, flags: readonly Facts[]): void {
    const { reference, statement, around, procedure } = facts;
    const { variable } = reference;
    facts.isFlag = flags.some((flag) => sameVariable(flag.reference.variable, variable));
    if (!this.hasFlush || !/^i/.test(variable.type)) return;
    if (facts.use === 'read' && facts.tested) {
      const workshare = around.findLast((node) => node.kind === 'workshare');
      const isLoneScalar = workshare === undefined && variable.dimensions.length === 0;
      facts.mayPoll = isLoneScalar || this.hasFlushIn((workshare ?? procedure).body);
    }
    if (statement.kind === 'assign' && statement.to === reference && facts.update === undefined) {
      if (facts.isFlag) facts.raises = 'flag';
      else if (statement.value.op === 'constant') facts.raises = 'constant';
    }
  }

  private hasFlushIn(list: readonly Statement[]): boolean {
    const found = this.flushing.get(list) ?? this.effects.of(list).kinds.has('flush');
    this.flushing.set(list, found);
    return found;
  }
}

function traitsOf(facts: Facts, readOnly: ReadOnlyFinder | undefined): number {
  const { size, reference, accumulates, statement } = facts;
  const { storage, dimensions } = reference.variable;
  // A call could synchronise between the read and the write.
  const isRewritten = accumulates && !evaluatedBy(statement).some(({ op }) => op === 'call');
  return (
    size |
    (storage.class === 'indirect' ? Trait.indirect : 0) |
    (dimensions.length > 0 ? Trait.array : 0) |
    (isRewritten ? Trait.rewritten : 0) |
    (readOnly?.isReadOnly(facts) ? Trait.readOnly : 0)
  );
}

/** The program's own assignments name elements, or go from one variable to itself or another name. */
function isClauseCopy(node: Statement): boolean {
  if (node.kind !== 'evaluate' || node.value.op !== 'service' || node.value.name !== 'copy') {
    return false;
  }
  const [to, from] = node.value.args.filter(isSpan).map(({ start }) => start.variable);
  return to !== from && to.name === from.name;
}
