/** The typed tree as `check` reads it: each statement with what is around it, and who calls whom. */

import type { Call, Designator, Expression, IoItem, Program } from '../../typed/tree.js';
import type { ProgramUnit, Sharing, Statement, Variable } from '../../typed/tree.js';
import { bodiesOf, expressionsOf, visitExpression } from '../../typed/walk.js';

export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

export interface Use {
  designator: Designator;
  /** What is `passed` may be read or written. */
  use: 'read' | 'write' | 'passed';
}

export interface Placed<Node extends Statement = Statement> {
  node: Node;
  unit: ProgramUnit;
  /** Outermost first. */
  around: readonly Statement[];
  /** The statement's own, without those of its bodies. */
  uses: Use[];
  calls: Call[];
  parts: Expression[];
}

export function partsOf(...roots: Expression[]): Expression[] {
  const parts: Expression[] = [];
  for (const root of roots) visitExpression(root, (part) => parts.push(part));
  return parts;
}

export function designatorsOf(...roots: Expression[]): Designator[] {
  return partsOf(...roots).filter((part) => part.op === 'designator');
}

export function callsIntrinsic({ parts }: Placed, name: string): boolean {
  return parts.some((part) => part.op === 'intrinsic' && part.name === name);
}

/** Equal for names of one variable, also of a member of COMMON in different units. */
export function areSame(a: Variable, b: Variable): boolean {
  const [x, y] = [a.placement, b.placement];
  return a === b || (x !== undefined && x.block === y?.block && x.offset === y.offset);
}

export function sharingIn(node: Statement): ReadonlyMap<Variable, Sharing> | undefined {
  return 'sharing' in node ? node.sharing : undefined;
}

/** The innermost construct that gives the variable an attribute. */
export function sharingOf(variable: Variable, around: readonly Statement[]): Sharing | undefined {
  return around.map((node) => sharingIn(node)?.get(variable)).findLast((it) => it !== undefined);
}

export function sharesWork({ kind }: Statement): boolean {
  return kind === 'sharedLoop' || kind === 'sections' || kind === 'single' || kind === 'task';
}

function definedBy(item: IoItem, reads: boolean): Expression[] {
  if (item.op !== 'impliedDo') return reads ? [item] : [];
  return [item.control.variable, ...item.items.flatMap((inner) => definedBy(inner, reads))];
}

function targetsOf(node: Statement): (Expression | undefined)[] {
  if (node.kind === 'assignment') return [node.target];
  if (node.kind === 'do') return [node.control.variable];
  if (node.kind === 'atomic') {
    const captured = node.captures.map(({ assignment }) => assignment.target);
    return node.access === 'read' ? captured : [node.target, ...captured];
  }
  if (node.kind !== 'io') return [];
  const results = node.specifiers.flatMap((it) => {
    if (it.kind === 'namelist') return node.verb === 'read' ? it.members : [];
    if (it.kind === 'internalFile') return node.verb === 'write' ? [it.file] : [];
    return it.kind === 'result' ? [it.variable] : [];
  });
  const items = node.items.flatMap((item) => definedBy(item, node.verb === 'read'));
  return [...results, ...items, node.status];
}

function place(node: Statement, unit: ProgramUnit, around: readonly Statement[]): Placed {
  const roots = expressionsOf(node);
  const parts = partsOf(...roots);
  const calls = parts.flatMap((part) => (part.op === 'function' ? [part.call] : []));
  if (node.kind === 'call') calls.push(node.call);
  const isOpaque = ['intrinsic', 'allocate', 'deallocate', 'pointerAssignment', 'block'].includes(
    node.kind,
  );
  const passed = new Set([...calls.flatMap(({ args }) => args), ...(isOpaque ? roots : [])]);
  const targets = new Set(targetsOf(node));
  const uses = parts
    .filter((part) => part.op === 'designator')
    .map((designator): Use => {
      const use = targets.has(designator) ? 'write' : passed.has(designator) ? 'passed' : 'read';
      return { designator, use };
    });
  return { node, unit, around, uses, calls, parts };
}

export class Outline {
  /** In the order of the source. */
  readonly statements: Placed[] = [];
  /** The units that the main program may call, and those that a region may. */
  readonly reached: ReadonlySet<ProgramUnit>;
  readonly reachedInTeam: ReadonlySet<ProgramUnit>;
  private readonly byUnit = new Map<ProgramUnit, Placed[]>();
  private readonly byParent = new Map<Statement, Placed[]>();

  constructor(readonly tree: Program) {
    for (const unit of tree.units) {
      this.byUnit.set(unit, []);
      this.add(unit.body, unit, []);
    }
    this.reached = this.unitsCalledBy(this.of(tree.main)).add(tree.main);
    this.reachedInTeam = this.unitsCalledBy(
      this.statements.filter(({ around }) => hasRegion(around)),
    );
  }

  of(unit: ProgramUnit): readonly Placed[] {
    return this.byUnit.get(unit) ?? [];
  }

  /** All that are inside a statement, at any depth. */
  within(node: Statement): readonly Placed[] {
    return this.byParent.get(node) ?? [];
  }

  /** Of the units that the main program may call. */
  all<Kind extends Statement['kind']>(...kinds: Kind[]): Placed<StatementOf<Kind>>[] {
    return this.statements.filter((it): it is Placed<StatementOf<Kind>> => {
      return kinds.some((kind) => kind === it.node.kind) && this.reached.has(it.unit);
    });
  }

  mayRunInTeam({ unit, around }: Placed): boolean {
    return hasRegion(around) || this.reachedInTeam.has(unit);
  }

  /** With `surely`, only direct calls count. Otherwise an indirect one may reach any subprogram. */
  unitsCalledBy(statements: readonly Placed[], surely = false): Set<ProgramUnit> {
    const units = new Set<ProgramUnit>();
    let callsAny = false;
    const note = ({ calls }: Placed) => {
      for (const { callee } of calls) {
        if (callee.kind === 'procedure') units.add(callee.unit);
        else callsAny ||= !surely;
      }
    };
    statements.forEach(note);
    for (const unit of units) this.of(unit).forEach(note);
    return callsAny ? new Set(this.tree.units.filter((unit) => unit !== this.tree.main)) : units;
  }

  private add(list: readonly Statement[], unit: ProgramUnit, around: readonly Statement[]): void {
    for (const node of list) {
      const placed = place(node, unit, around);
      this.statements.push(placed);
      this.byUnit.get(unit)?.push(placed);
      for (const parent of around) {
        if (!this.byParent.get(parent)?.push(placed)) this.byParent.set(parent, [placed]);
      }
      for (const body of bodiesOf(node)) this.add(body, unit, [...around, node]);
    }
  }
}

export function hasRegion(around: readonly Statement[]): boolean {
  return around.some(({ kind }) => kind === 'parallel');
}
