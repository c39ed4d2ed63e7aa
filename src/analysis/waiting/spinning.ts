/**
 * A loop spins if a lap can do nothing but wait for another thread: it reads shared data or tests a
 * lock, and leaves its own thread as the lap before did.
 */

import type { Expression, Reference } from '../../program/expressions.js';
import type { Procedure, Variable } from '../../program/program.js';
import { signatureOf } from '../../program/services.js';
import type { Label, Statement } from '../../program/statements.js';
import { evaluations, expressionsOf, referencesOf, subexpressions } from '../../program/tree.js';
import { mayRace } from '../alias.js';
import { labelsIn, type Loop } from '../loops.js';

/** Waiting loops are short, so a longer search is given up, and time stays linear. */
const MOST_STATEMENTS = 200;
const LONGEST_JUMP = 100;
const DEEPEST_CALL = 4;

/** The statements of one lap, if the loop is of a shape that can spin. */
function lapOf(loop: Loop): readonly Statement[] | undefined {
  if (loop.kind !== 'jump') {
    const { head } = loop;
    return head.kind === 'while' ? [...evaluations([head.condition]), ...head.body] : undefined;
  }
  const back = loop.backJumps.findLast(({ from }) => from.kind === 'goto');
  return back && back.reach - 1 <= LONGEST_JUMP ? loop.statements.slice(1, back.reach) : undefined;
}

export function spins(procedures: readonly Procedure[], loop: Loop): boolean {
  const lap = lapOf(loop);
  if (lap === undefined) return false;
  const ownLabels = labelsIn(lap);
  if (loop.kind === 'jump') ownLabels.add(loop.head.label);
  const analysis = new Lap(procedures, ownLabels);
  return (
    analysis.allows(lap, new Set(), 0) &&
    analysis.watches &&
    ![...analysis.carried].some((block) => analysis.written.has(block))
  );
}

/** The blocks that have certainly been assigned so far in this lap. */
type Assigned = Set<number | undefined>;

class Lap {
  /** Whether it reads anything that another thread can change. */
  watches = false;
  readonly written: Assigned = new Set();
  /** The blocks whose values from before this lap go into what it assigns. */
  readonly carried: Assigned = new Set();
  private budget = MOST_STATEMENTS;

  constructor(
    private readonly procedures: readonly Procedure[],
    private readonly ownLabels: ReadonlySet<Label>,
  ) {}

  allows(statements: readonly Statement[], assigned: Assigned, depth: number): boolean {
    return statements.every(
      (statement) => this.budget-- > 0 && this.allowsStatement(statement, assigned, depth),
    );
  }

  private allowsStatement(statement: Statement, assigned: Assigned, depth: number): boolean {
    const reads = (feeds: boolean) =>
      expressionsOf(statement).every((value) => this.allowsValue(value, assigned, feeds, depth));
    switch (statement.kind) {
      case 'assign':
        return reads(true) && this.allowsWrite(statement.to, assigned);
      case 'atomic':
        this.noteRead(statement.target.variable, assigned, true);
        assigned.add(statement.old.block);
        return statement.access === 'read' && reads(true);
      case 'if': {
        if (!reads(false)) return false;
        const branches = [statement.then, statement.else].filter(
          (branch) => depth > 0 || !this.leaves(branch),
        );
        const after = branches.map(() => new Set(assigned));
        if (!branches.every((branch, i) => this.allows(branch, after[i], depth))) return false;
        for (const block of after.at(0) ?? [])
          if (after.every((set) => set.has(block))) assigned.add(block);
        return true;
      }
      case 'do':
        return (
          reads(true) &&
          this.allowsWrite(statement.variable, assigned) &&
          this.allows(statement.body, new Set(assigned), depth)
        );
      case 'critical':
        return this.allows(statement.body, assigned, depth);
      case 'label':
        assigned.clear();
        return true;
      case 'return':
        return reads(true);
      case 'evaluate':
      case 'switch':
        return reads(false);
      case 'goto':
      case 'flush':
      case 'fail':
        return true;
      case 'while':
      case 'scope':
      case 'parallel':
      case 'task':
      case 'workshare':
      case 'reduce':
      case 'barrier':
      case 'master':
      case 'ordered':
      case 'undefine':
        return false;
    }
  }

  /** A branch that always ends the loop may do anything. */
  private leaves(branch: readonly Statement[]): boolean {
    const last = branch.at(-1);
    const isStraight = branch
      .slice(0, -1)
      .every(({ kind }) => kind === 'assign' || kind === 'evaluate' || kind === 'flush');
    if (!last || !isStraight) return false;
    if (last.kind === 'evaluate')
      return last.value.op === 'service' && signatureOf(last.value).action === 'ends';
    return last.kind === 'return' || (last.kind === 'goto' && !this.ownLabels.has(last.label));
  }

  private allowsWrite({ variable, subscripts }: Reference, assigned: Assigned): boolean {
    this.written.add(variable.block);
    assigned.add(variable.block);
    return !mayRace(variable) && subscripts.length === 0;
  }

  /** `feeds` says that the value goes into an assignment. */
  private allowsValue(
    value: Expression,
    assigned: Assigned,
    feeds: boolean,
    depth: number,
  ): boolean {
    if (value.op === 'allocate') return false;
    if (value.op === 'service') {
      const { waiting, state } = signatureOf(value);
      if (waiting === 'none' || waiting === 'polling') return false;
      this.watches ||= state === 'lock';
    }
    if (value.op === 'sequence' && !this.allows(value.first, assigned, depth)) return false;
    // What a callee reads through an address may go into its result.
    for (const { variable } of referencesOf(value))
      this.noteRead(variable, assigned, feeds || (value.op === 'address' && !value.lent));
    if (
      !subexpressions(value).every((operand) => this.allowsValue(operand, assigned, feeds, depth))
    )
      return false;
    if (value.op !== 'call') return true;
    return (
      typeof value.callee === 'number' &&
      depth < DEEPEST_CALL &&
      this.allows(this.procedures[value.callee].body, new Set(), depth + 1)
    );
  }

  private noteRead(variable: Variable, assigned: Assigned, feeds: boolean): void {
    this.watches ||= mayRace(variable);
    if (feeds && !assigned.has(variable.block)) this.carried.add(variable.block);
  }
}
