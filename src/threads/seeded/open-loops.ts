/** Finds the loops that have no trip count, DO WHILE and jumps back, and which of them only wait. */

import type { Expression, Reference, ServiceCall } from '../../program/expressions.js';
import type { Program, Site, Variable } from '../../program/program.js';
import type { ServiceName } from '../../program/services.js';
import type { Label, Statement } from '../../program/statements.js';
import { bodiesOf, referencesOf, walk } from '../../program/tree.js';

export interface OpenLoop {
  /** All the sites in its text. */
  sites: Set<Site>;
  /** Whether nothing that it works out can end it. It may still count its laps, print or sleep. */
  waits: boolean;
  /** The variables on which its conditions depend. */
  tested: Set<Variable>;
  /** The furthest that its laps can make a difference. */
  reach: 'thread' | 'team' | 'world';
}

/** Services that give the same answer until another thread acts, and change nothing for good. */
const STEADY_SERVICES: readonly ServiceName[] = [
  'threadNumber',
  'teamSize',
  'setLock',
  'unsetLock',
  'testLock',
  'compare',
  'spin',
];

/** The parts of some statements, by kind. */
class Parts {
  readonly statements: Statement[] = [];
  readonly references: Reference[] = [];
  readonly unsteadyServices: ServiceCall[] = [];
  readonly sites = new Set<Site>();
  calls = false;

  constructor(text: readonly Statement[]) {
    walk(text, {
      statement: (node) => {
        this.statements.push(node);
        this.add(node);
      },
      expression: (node) => {
        this.calls ||= node.op === 'call';
        if (node.op === 'service' && !STEADY_SERVICES.includes(node.name)) {
          this.unsteadyServices.push(node);
        }
        this.add(node);
      },
    });
  }

  private add(node: Statement | Expression): void {
    if ('at' in node && node.at !== undefined) this.sites.add(node.at);
    for (const reference of referencesOf(node)) {
      this.references.push(reference);
      this.sites.add(reference.at);
    }
  }
}

function partsOf(...values: Expression[]): Parts {
  return new Parts(values.map((value) => ({ kind: 'evaluate', value })));
}

/** A variable that a loop sets, and from what. With no source, it may be different at each lap. */
interface Change {
  variable: Variable;
  source?: Parts;
}

function changesOf(node: Statement): Change[] {
  switch (node.kind) {
    case 'assign': {
      // An array has room for any amount of work, even when all that is stored is a constant.
      const { variable, subscripts, substring } = node.to;
      const whole = subscripts.length === 0 && substring === undefined;
      return [{ variable, source: whole ? partsOf(node.value) : undefined }];
    }
    case 'do': {
      const source = partsOf(node.start, node.end, node.step);
      return [{ variable: node.variable.variable, source }];
    }
    case 'atomic': {
      const read = {
        variable: node.old,
        source: partsOf({ op: 'address', type: 'i32', of: node.target }),
      };
      return node.access === 'read' ? [read] : [read, { variable: node.target.variable }];
    }
    default:
      return [];
  }
}

function conditionsOf(node: Statement): Expression[] {
  if (node.kind === 'if' || node.kind === 'while') return [node.condition];
  return node.kind === 'switch' ? [node.value] : [];
}

function mayOverlap(a: Variable, b: Variable): boolean {
  return a === b || (a.block !== undefined && a.block === b.block);
}

const TEAMWORK: readonly Statement['kind'][] = ['parallel', 'workshare', 'barrier', 'ordered'];

function examine(text: Statement[]): OpenLoop {
  const { statements, unsteadyServices, sites, calls } = new Parts(text);
  const handedOver = unsteadyServices.flatMap(referencesOf).map(({ variable }) => ({ variable }));
  const changes: Change[] = [...statements.flatMap(changesOf), ...handedOver];
  const tested = new Set<Variable>();
  const settled = new Set<Change>();

  /** `path` holds the changes being looked into: one met again feeds on itself, as a count does. */
  function steady(value: Parts | undefined, path: Change[]): boolean {
    if (value === undefined || value.unsteadyServices.length > 0) return false;
    return value.references.every(({ variable }) => {
      tested.add(variable);
      return changes.every((change) => {
        if (settled.has(change) || !mayOverlap(change.variable, variable)) return true;
        if (path.includes(change) || !steady(change.source, [...path, change])) return false;
        return Boolean(settled.add(change));
      });
    });
  }

  const cooperates = statements.some(({ kind }) => TEAMWORK.includes(kind));
  const waits = !calls && !cooperates && steady(partsOf(...statements.flatMap(conditionsOf)), []);
  const shares = changes.some(({ variable: { visible, sharing } }) => {
    return visible && (sharing?.attribute ?? 'shared') === 'shared';
  });
  const reach = unsteadyServices.length > 0 ? 'world' : shares ? 'team' : 'thread';
  return { sites, waits, tested, reach };
}

/** A statement list that is being searched, and how far. */
interface Position {
  list: Statement[];
  passed: number;
}

export class OpenLoops {
  /** By the site at which a lap ends: the loop, or its text until it is first asked for. */
  private readonly loops: (OpenLoop | Statement[] | undefined)[] = [];
  private readonly labels = new Map<Label, { position: Position; index: number }>();

  constructor(program: Program) {
    for (const { body } of program.procedures) this.search(body);
  }

  /** The loop whose laps end at this site. */
  at(site: Site): OpenLoop | undefined {
    const loop = site < this.loops.length ? this.loops[site] : undefined;
    return Array.isArray(loop) ? (this.loops[site] = examine(loop)) : loop;
  }

  private add(site: Site, text: Statement[]): void {
    // An array without holes is the quickest to look into, which may happen at every step.
    while (this.loops.length < site) this.loops.push(undefined);
    this.loops[site] = text;
  }

  private search(list: Statement[]): void {
    const position = { list, passed: 0 };
    for (const node of list) {
      const index = position.passed++;
      if (node.kind === 'label') this.labels.set(node.label, { position, index });
      if (node.kind === 'goto') this.jump(node.label, node.at);
      if (node.kind === 'switch') node.cases.forEach(({ label }) => this.jump(label, node.at));
      if (node.kind === 'while') this.add(node.at, [node]);
      for (const inner of bodiesOf(node)) this.search(inner);
    }
    for (const node of list) if (node.kind === 'label') this.labels.delete(node.label);
  }

  private jump(label: Label, at: Site): void {
    const above = this.labels.get(label);
    if (above) this.add(at, above.position.list.slice(above.index, above.position.passed));
  }
}
