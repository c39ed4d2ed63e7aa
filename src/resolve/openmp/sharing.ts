/**
 * OpenMP's data-sharing rules. Gives each variable that a region uses its attribute there, and
 * checks the clauses whose variables must be shared, or private, around their construct.
 */

import { related, type Place } from '../../diagnostics/diagnostic.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import type {
  IoItem,
  ListItem,
  Parallel,
  ProgramUnit,
  Sharing,
  Statement,
  Variable,
  WorkSharing,
} from '../../typed/tree.js';
import { isAssumedSize, isThreadprivate } from '../../typed/variables.js';
import { bodiesOf, expressionsOf, visitExpression, visitStatements } from '../../typed/walk.js';

/** A construct around a statement. */
interface DataEnvironment {
  construct: Parallel | WorkSharing;
  /** Private though no clause says so: the variables of its loops. */
  loopVariables: ReadonlySet<Variable>;
  outer: DataEnvironment | undefined;
}

/** An attribute, and the clause or the directive that gives it. */
type Attribute = Pick<Sharing, 'attribute' | 'at'>;

export function determineSharing(unit: ProgramUnit, reporter: Reporter): void {
  new SharingRules(unit, reporter).visit(unit.body, undefined);
}

class SharingRules {
  constructor(
    private readonly unit: ProgramUnit,
    private readonly reporter: Reporter,
  ) {}

  visit(body: readonly Statement[], around: DataEnvironment | undefined): void {
    for (const statement of body) {
      if (around) this.useVariablesOf(statement, around);
      const inside = 'sharing' in statement ? this.enter(statement, around) : around;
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

  private enter(construct: Parallel | WorkSharing, outer: DataEnvironment | undefined) {
    for (const item of construct.sharing.values()) {
      if (item.attribute === 'private' || item.attribute === 'shared') continue;
      const original = this.use(item, outer);
      if (construct.kind !== 'parallel') this.checkOriginal(item, original);
    }
    return { construct, loopVariables: loopVariablesOf(construct), outer };
  }

  /** Notes a use of the variable. Yields its attribute, unless no construct gives it one. */
  private use(item: ListItem, around: DataEnvironment | undefined): Attribute | undefined {
    const { variable, at } = item;
    if (!around || isThreadprivate(variable)) return undefined;
    const { construct, loopVariables, outer } = around;
    let sharing = construct.sharing.get(variable);
    if (!sharing && construct.kind === 'parallel') {
      const attribute = this.implicitAttribute(item, construct, loopVariables);
      sharing = { variable, attribute, explicit: false, at };
      construct.sharing.set(variable, sharing);
      if (attribute === 'firstprivate') this.use(item, outer);
    }
    if (!sharing)
      return loopVariables.has(variable) ? { attribute: 'loop', at } : this.use(item, outer);
    if (sharing.attribute === 'shared') this.use(item, outer);
    return sharing.explicit ? sharing : { attribute: sharing.attribute, at: construct.at };
  }

  private implicitAttribute(
    { variable, at }: ListItem,
    region: Parallel,
    loopVariables: ReadonlySet<Variable>,
  ): Sharing['attribute'] {
    if (variable.dummy?.isProcedure || isAssumedSize(variable)) return 'shared';
    if (loopVariables.has(variable)) return 'loop';
    if (region.default !== 'none') return region.default;
    const { name } = variable;
    this.report(at, `${name} is in no data-sharing clause, and DEFAULT(NONE) demands one`, {
      related: [related(region.at, 'the region')],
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
    const { name, placement } = variable;
    const attribute = this.use(item, around)?.attribute;
    const isStatic = placement?.block.lifetime === 'program' && this.unit.kind !== 'program';
    if (attribute ? attribute === 'shared' : isStatic) {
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

/** That of a sequential loop is private in the innermost region that holds the loop. */
function loopVariablesOf(construct: Parallel | WorkSharing): Set<Variable> {
  const found = new Set<Variable>();
  const addImplied = (items: readonly IoItem[]): void => {
    for (const item of items) {
      if (item.op !== 'impliedDo') continue;
      found.add(item.control.variable.variable);
      addImplied(item.items);
    }
  };
  if (construct.kind === 'sharedLoop')
    for (const { variable } of construct.loops) found.add(variable.variable);
  if (construct.kind !== 'parallel') return found;
  visitStatements(construct.body, (statement) => {
    if ('items' in statement && statement.kind !== 'flush') addImplied(statement.items);
    if (statement.kind === 'do') found.add(statement.control.variable.variable);
    return statement.kind !== 'parallel';
  });
  return found;
}
