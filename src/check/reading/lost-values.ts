/** Finds, in the source alone, the values that are lost with a private copy. */

import { rootOf, sameVariable } from '../../analysis/alias.js';
import { usesOf } from '../../analysis/uses.js';
import { isSamePlace, type Place } from '../../diagnostics/diagnostic.js';
import type { Finding } from '../../diagnostics/fault.js';
import type { Reference } from '../../program/expressions.js';
import type { Procedure, Variable } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { evaluatedBy, listsOf } from '../../program/tree.js';
import type { Catalogue, Facts } from './catalogue.js';

/** How far a variable is followed into calls. */
const MOST_CALLS = 4;

type Placed = Pick<Facts, 'statement' | 'around' | 'procedure'>;

/** The first use of a variable: a read, or `unknown` for anything that may give it a value. */
type FirstUse = Reference | 'unknown' | 'returns' | undefined;

/** A private copy is set, and the next thing that happens to the original is that it is read. */
export function lostValues(catalogue: Catalogue, sites: readonly Place[]): Finding[] {
  const { references } = catalogue;
  const copies = new Map<Variable, Facts[]>();
  for (const facts of references.slice(1)) {
    const { variable } = facts.reference;
    const { attribute, at = 0 } = variable.sharing ?? {};
    const isCopy = attribute === 'private' || attribute === 'loop' || attribute === 'firstprivate';
    if (!isCopy || facts.statement.kind === 'undefine') continue;
    // What the clause itself stores, as bounds or default values, is no value of the program's.
    if (attribute !== 'loop' && isSamePlace(sites[facts.reference.at], sites[at])) continue;
    if (!copies.has(variable)) copies.set(variable, []);
    copies.get(variable)?.push(facts);
  }
  const search = new Search(catalogue);
  return [...copies].flatMap(([copy, uses]) => search.lostValue(copy, uses) ?? []);
}

class Search {
  /** By their pointer: the references to a dummy argument. */
  private readonly dummies = new Map<Variable, Facts[]>();

  constructor(private readonly catalogue: Catalogue) {
    catalogue.references.forEach((facts) => {
      const { storage } = facts.reference.variable;
      if (storage.class !== 'indirect') return;
      if (!this.dummies.has(storage.pointer)) this.dummies.set(storage.pointer, []);
      this.dummies.get(storage.pointer)?.push(facts);
    });
  }

  private forkOf(procedure: Procedure): Placed | undefined {
    return procedure.kind === 'region' ? this.catalogue.callersOf(procedure)[0] : undefined;
  }

  lostValue(copy: Variable, uses: readonly Facts[]): Finding | undefined {
    const { name, sharing } = copy;
    const store = uses.findLast((it) => it.use === 'write' || this.isSetByCall(it));
    if (sharing === undefined || store === undefined) return undefined;
    const fork = this.forkOf(store.procedure);
    const isTarget = fork?.statement.kind === 'parallel' && fork.statement.league === 'target';
    // A FIRSTPRIVATE copy that is put to some use may well be meant to leave its original alone.
    const isUnused = uses.every((it) => this.onlySets(it));
    const sums = store.update !== undefined && isUnused;
    if (sharing.attribute === 'firstprivate' && !(isTarget ? isUnused : sums)) return undefined;

    const workshare = [...store.around, store.statement].find(({ kind }) => kind === 'workshare');
    const start =
      workshare && uses.every((it) => it.statement === workshare || it.around.includes(workshare))
        ? { ...store, statement: workshare, around: before(store.around, workshare) }
        : fork;
    const read = start && this.useAfter(start, sharing.original);
    if (typeof read !== 'object') return undefined;
    const operator = sums ? store.update?.operator : undefined;
    const isLoop = workshare?.kind === 'workshare' && workshare.construct !== 'single';
    return {
      code: 'private-value-lost',
      message: `${read.variable.name} is read here, but what the threads stored went into their private copies, and is lost`,
      at: read.at,
      related: [
        { at: sharing.at, message: `${name} is private here` },
        { at: store.reference.at, message: 'this sets the copy' },
      ],
      help: isTarget
        ? `TARGET works on a copy of a scalar unless it has MAP(TOFROM: ${name})`
        : operator
          ? `use REDUCTION(${operator}:${name})`
          : isLoop
            ? `use LASTPRIVATE(${name}) to keep the last value`
            : `store the value in a shared variable before the construct ends`,
    };
  }

  private useAfter(
    { statement, around, procedure }: Placed,
    variable: Variable,
    calls = 0,
  ): FirstUse {
    const path = [...around, statement];
    for (let depth = path.length - 1; depth >= 0; depth--) {
      const lists = depth > 0 ? listsOf(path[depth - 1]) : [procedure.body];
      const list = lists.find((it) => it.includes(path[depth])) ?? [];
      const found = this.firstUse(list.slice(list.indexOf(path[depth]) + 1), variable, [procedure]);
      if (found === 'returns') break;
      if (found !== undefined) return found;
    }
    const fork = this.forkOf(procedure);
    if (fork) return this.useAfter(fork, variable, calls);
    return calls < MOST_CALLS ? this.useInCallers(procedure, variable, calls + 1) : undefined;
  }

  /** A scalar dummy argument is read under the name that a caller has for it. */
  private useInCallers(procedure: Procedure, variable: Variable, calls: number): FirstUse {
    const { storage, dimensions } = rootOf(variable);
    if (storage.class !== 'indirect' || dimensions.length > 0) return undefined;
    const position = procedure.parameters.indexOf(storage.pointer);
    return this.catalogue
      .callersOf(procedure)
      .map((call) => {
        const actual = call.args.at(position);
        const isNamed =
          position >= 0 && actual?.op === 'address' && actual.of.subscripts.length === 0;
        return isNamed ? this.useAfter(call, actual.of.variable, calls) : undefined;
      })
      .find((found) => typeof found === 'object');
  }

  /** `within` is the procedure of the list, and then those that it was reached through. */
  private firstUse(list: readonly Statement[], variable: Variable, within: Procedure[]): FirstUse {
    for (const node of list) {
      const found = this.useIn(node, variable, within);
      if (found !== undefined) return found;
      if (node.kind === 'return') return within.length === 1 ? 'returns' : 'unknown';
      if (node.kind === 'goto') return 'unknown';
    }
    return undefined;
  }

  private useIn(node: Statement, variable: Variable, within: Procedure[]): FirstUse {
    const { procedures } = this.catalogue.program;
    const inside = (procedure: Procedure, named: Variable) =>
      within.length < MOST_CALLS
        ? this.firstUse(procedure.body, named, [procedure, ...within])
        : 'unknown';
    if (node.kind === 'parallel') return inside(procedures[node.region], variable);
    const own = usesOf(node).find((it) => isSameStorage(it.reference.variable, variable));
    const called = evaluatedBy(node).filter((part) => part.op === 'call');
    if (own?.use === 'address') {
      const [dummy] = this.dummyFor(node, own.reference);
      const found = dummy && inside(dummy.procedure, dummy.reference.variable);
      if (typeof found === 'object') return own.reference;
    }
    if (own !== undefined) {
      const isCertain = own.use === 'read' && sameVariable(own.reference.variable, variable);
      return isCertain ? own.reference : 'unknown';
    }
    // A call can reach COMMON, and what is passed on by its pointer is not named in the call.
    const { role } = rootOf(variable);
    const isReachable = role === 'common' || role === 'dummy' || within[0].kind === 'region';
    if (called.length > 0 && isReachable) {
      const [{ callee, args }] = called;
      const isPlain = role === 'common' && typeof callee === 'number' && args.length === 0;
      const found = isPlain ? inside(procedures[callee], variable) : undefined;
      return typeof found === 'object' ? found : 'unknown';
    }
    for (const inner of listsOf(node)) {
      const found = this.firstUse(inner, variable, within);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private onlySets(facts: Facts): boolean {
    return facts.use === 'write' || facts.update !== undefined || this.isSetByCall(facts);
  }

  private isSetByCall({ statement, reference, use }: Facts): boolean {
    return use === 'address' && this.dummyFor(statement, reference)[0]?.use === 'write';
  }

  /** The references to the dummy argument for which a statement passes `actual`. */
  private dummyFor(statement: Statement, actual: Reference): readonly Facts[] {
    for (const part of evaluatedBy(statement)) {
      if (part.op !== 'call' || typeof part.callee !== 'number') continue;
      const position = part.args.findIndex((it) => it.op === 'address' && it.of === actual);
      const { parameters } = this.catalogue.program.procedures[part.callee];
      if (position >= 0) return this.dummies.get(parameters[position]) ?? [];
    }
    return [];
  }
}

function isSameStorage(a: Variable, b: Variable): boolean {
  const [x, y] = [rootOf(a), rootOf(b)];
  const equivalenced = x.block !== undefined && x.block === y.block && x.common === undefined;
  return equivalenced || sameVariable(a, b);
}

function before(path: readonly Statement[], node: Statement): Statement[] {
  return path.includes(node) ? path.slice(0, path.indexOf(node)) : [...path];
}
