/** A loop without a trip count polls if nothing that it works out can end it. */

import type { Expression, Reference } from '../../program/expressions.js';
import type { Site, Variable } from '../../program/program.js';
import { signatureOf } from '../../program/services.js';
import type { Statement } from '../../program/statements.js';
import { evaluations, referencesOf, walk } from '../../program/tree.js';
import { mayBeSeenElsewhere, sameBlock } from '../alias.js';

/** A DO WHILE, or the statements from a label to one jump back to it. */
export interface Lap {
  /** All the sites in its text. */
  sites: Set<Site>;
  /** It may still count its laps, print or sleep. */
  polls: boolean;
  /** The variables on which its conditions depend. */
  tested: Set<Variable>;
  /** The furthest that its laps can make a difference. */
  reach: 'thread' | 'team' | 'world';
}

/** The parts of some statements, by kind. */
class Parts {
  readonly statements: Statement[] = [];
  readonly references: Reference[] = [];
  readonly sites = new Set<Site>();
  calls = false;
  /** Whether its services give the same answers until another thread acts, and leave no trace. */
  hasSteadyServices = true;

  constructor(text: readonly Statement[]) {
    walk(text, {
      statement: (node) => {
        this.statements.push(node);
        this.add(node);
      },
      expression: (node) => {
        this.calls ||= node.op === 'call';
        if (node.op === 'service') {
          const { waiting } = signatureOf(node);
          this.hasSteadyServices &&= waiting !== 'none' && waiting !== 'spinning';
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
  return new Parts(evaluations(values));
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
    case 'evaluate':
    case 'if':
    case 'while':
    case 'label':
    case 'goto':
    case 'switch':
    case 'return':
    case 'scope':
    case 'fail':
    case 'parallel':
    case 'task':
    case 'workshare':
    case 'reduce':
    case 'barrier':
    case 'critical':
    case 'master':
    case 'ordered':
    case 'flush':
    case 'undefine':
      return [];
  }
}

function conditionsOf(node: Statement): Expression[] {
  if (node.kind === 'if' || node.kind === 'while') return [node.condition];
  return node.kind === 'switch' ? [node.value] : [];
}

const TEAMWORK: readonly Statement['kind'][] = [
  'parallel',
  'task',
  'workshare',
  'barrier',
  'ordered',
];

export function examineLap(text: readonly Statement[]): Lap {
  const { statements, hasSteadyServices, sites, calls } = new Parts(text);
  const changes = statements.flatMap(changesOf);
  const tested = new Set<Variable>();
  const settled = new Set<Change>();

  /** `path` holds the changes being looked into: one met again feeds on itself, as a count does. */
  function steady(value: Parts | undefined, path: Change[]): boolean {
    if (value === undefined || !value.hasSteadyServices) return false;
    return value.references.every(({ variable }) => {
      tested.add(variable);
      return changes.every((change) => {
        if (settled.has(change) || !sameBlock(change.variable, variable)) return true;
        if (path.includes(change) || !steady(change.source, [...path, change])) return false;
        return Boolean(settled.add(change));
      });
    });
  }

  const cooperates = statements.some(({ kind }) => TEAMWORK.includes(kind));
  const polls = !calls && !cooperates && steady(partsOf(...statements.flatMap(conditionsOf)), []);
  const shares = changes.some(({ variable }) => mayBeSeenElsewhere(variable));
  const reach = !hasSteadyServices ? 'world' : shares ? 'team' : 'thread';
  return { sites, polls, tested, reach };
}
