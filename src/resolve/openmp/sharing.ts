/**
 * OpenMP's data-sharing rules. Gives each variable that a region or a task uses its attribute there, and
 * checks the clauses whose variables must be shared, or private, around their construct.
 */

import { related, type Place } from '../../diagnostics/diagnostic.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import type {
  Block,
  ListItem,
  Parallel,
  ProgramUnit,
  Sharing,
  Statement,
  Task,
  Variable,
  WorkSharing,
} from '../../typed/tree.js';
import { isThreadprivate } from '../../typed/variables.js';
import { bodiesOf, expressionsOf, visitExpression } from '../../typed/walk.js';
import { categoryOf, isPredeterminedShared, isStatic, loopVariablesOf } from './sharing-rules.js';

/** A construct, or a BLOCK, around a statement. */
interface DataEnvironment {
  construct: Parallel | Task | WorkSharing | Block;
  /** Its own though no clause says so: the variables of its loops, or those that the BLOCK declares. */
  own: ReadonlySet<Variable>;
  outer: DataEnvironment | undefined;
}

/** An attribute, and the clause or the directive that gives it. */
type Attribute = Pick<Sharing, 'attribute' | 'at'>;

export function determineSharing(unit: ProgramUnit, reporter: Reporter): void {
  new SharingRules(unit, reporter).visit(unit.body, undefined);
}

class SharingRules {
  private readonly associateNames = new Set<Variable>();

  constructor(
    private readonly unit: ProgramUnit,
    private readonly reporter: Reporter,
  ) {}

  visit(body: readonly Statement[], around: DataEnvironment | undefined): void {
    for (const statement of body) {
      // The sizes of a BLOCK's variables may name its other variables.
      const block = statement.kind === 'block' ? this.enterBlock(statement, around) : undefined;
      if (around) this.useVariablesOf(statement, block ?? around);
      const inside = block ?? ('sharing' in statement ? this.enter(statement, around) : around);
      for (const inner of bodiesOf(statement)) this.visit(inner, inside);
      if (statement.kind !== 'single') continue;
      for (const item of statement.copyPrivate) this.checkCopyPrivate(item, statement, around);
    }
  }

  private useVariablesOf(statement: Statement, around: DataEnvironment): void {
    if (statement.kind === 'flush')
      for (const item of statement.items ?? []) this.use(item, around);
    for (const root of expressionsOf(statement)) {
      visitExpression(root, (part) => {
        if (part.op === 'designator') this.use(part, around);
      });
    }
  }

  private enterBlock(construct: Block, outer: DataEnvironment | undefined): DataEnvironment {
    const names = construct.associations.map(({ variable }) => variable);
    for (const name of names) this.associateNames.add(name);
    return { construct, own: new Set([...names, ...construct.variables]), outer };
  }

  private enter(construct: Parallel | Task | WorkSharing, outer: DataEnvironment | undefined) {
    const isForTeam =
      'waits' in construct && !(construct.kind === 'sharedLoop' && construct.isAlone);
    for (const item of construct.sharing.values()) {
      if (item.attribute === 'private' || item.attribute === 'shared') continue;
      const original = this.use(item, outer);
      if (isForTeam) this.checkOriginal(item, original);
    }
    return { construct, own: loopVariablesOf(construct), outer };
  }

  /** Notes a use of the variable. Yields its attribute, unless no construct gives it one. */
  private use(item: ListItem, around: DataEnvironment | undefined): Attribute | undefined {
    const { variable, at } = item;
    if (!around || isThreadprivate(variable)) return undefined;
    const { construct, own, outer } = around;
    if (construct.kind === 'block') return own.has(variable) ? undefined : this.use(item, outer);
    let sharing = construct.sharing.get(variable);
    if (!sharing && 'default' in construct) {
      const attribute = this.implicitAttribute(item, construct, around);
      sharing = { variable, attribute, explicit: false, at };
      construct.sharing.set(variable, sharing);
      if (attribute === 'firstprivate') this.use(item, outer);
    }
    if (!sharing) return own.has(variable) ? { attribute: 'loop', at } : this.use(item, outer);
    if (sharing.attribute === 'shared') this.use(item, outer);
    return sharing.explicit ? sharing : { attribute: sharing.attribute, at: construct.at };
  }

  /** Whether all the threads of the current team mean the same storage by it. */
  private isSharedByTeam(item: ListItem, around: DataEnvironment | undefined): boolean {
    const { variable } = item;
    this.use(item, around);
    for (; around; around = around.outer) {
      const { construct, own } = around;
      if (construct.kind === 'block') {
        if (own.has(variable)) break;
        continue;
      }
      const attribute = construct.sharing.get(variable)?.attribute;
      if (attribute ? attribute !== 'shared' : own.has(variable)) return false;
      if (construct.kind === 'parallel') return true;
    }
    return isStatic(variable);
  }

  private implicitAttribute(
    item: ListItem,
    region: Parallel | Task,
    { own, outer }: DataEnvironment,
  ): Sharing['attribute'] {
    const { variable, at } = item;
    if (variable.address || isPredeterminedShared(variable) || this.associateNames.has(variable))
      return 'shared';
    if (own.has(variable)) return 'loop';
    // An argument that may be absent cannot be copied.
    const mayCopy = !variable.dummy?.optional;
    if (region.default === 'inherited')
      return mayCopy && !this.isSharedByTeam(item, outer) ? 'firstprivate' : 'shared';
    if (typeof region.default !== 'string') {
      const isCopied = region.default.includes(categoryOf(variable)) && !variable.isOnDevice;
      return mayCopy && isCopied ? 'firstprivate' : 'shared';
    }
    if (region.default !== 'none') return region.default;
    const { name } = variable;
    this.report(at, `${name} is in no data-sharing clause, and DEFAULT(NONE) demands one`, {
      related: [related(region.at, region.kind === 'task' ? 'the task' : 'the region')],
      help: `add SHARED(${name}) or PRIVATE(${name})`,
    });
    return 'shared';
  }

  /** The copies of a work-sharing construct start from, or end in, a variable of the whole team. */
  private checkOriginal({ variable, attribute, at }: Sharing, original: Attribute | undefined) {
    const { name, placement } = variable;
    const { unit } = this;
    if (original && original.attribute !== 'shared' && original.attribute !== 'loop') {
      const message = `${name} is ${attribute.toUpperCase()} here, so it must be shared in the enclosing PARALLEL region`;
      this.report(at, message, {
        related: [related(original.at, `${name} is private here`)],
        help: `make ${name} SHARED in the region`,
      });
    }
    const isLocal = placement?.block.lifetime === 'call' && unit.kind !== 'program';
    if (attribute === 'reduction' && !original && isLocal) {
      const message = `${name} is local to ${unit.name}, so each thread has its own and REDUCTION has no shared total`;
      this.report(at, message, { help: `make ${name} a dummy argument, or put it in COMMON` });
    }
  }

  private checkCopyPrivate(
    item: ListItem,
    single: WorkSharing,
    around: DataEnvironment | undefined,
  ) {
    const { variable, at } = item;
    const { name } = variable;
    const attribute = this.use(item, around)?.attribute;
    if (attribute ? attribute === 'shared' : isStatic(variable) && this.unit.kind !== 'program') {
      this.report(at, `${name} is shared, so it cannot be in COPYPRIVATE`, {
        help: 'make it PRIVATE in the region, or take it out of the list',
      });
    } else if (single.sharing.has(variable)) {
      this.report(at, `${name} is private to this SINGLE block, so it cannot be in COPYPRIVATE`, {
        help: 'make it PRIVATE in the region instead',
      });
    }
  }

  private report(at: Place, message: string, details: Parameters<Reporter['report']>[3]): void {
    this.reporter.report('data-scope', at, message, details);
  }
}
