/** The parts of the text of a lap, or of an expression in it, by kind. */

import type { Call, Expression, Reference } from '../../program/expressions.js';
import type { Site, Variable } from '../../program/program.js';
import { signatureOf } from '../../program/services.js';
import type { Statement } from '../../program/statements.js';
import { evaluations, expressionsOf, referencesOf, targetsOf, walk } from '../../program/tree.js';

export class Parts {
  readonly statements: Statement[] = [];
  readonly references: Reference[] = [];
  readonly calls: Call[] = [];
  readonly changes: Change[] = [];
  readonly sites = new Set<Site>();
  /** By the site at which a lap that spins ends: the variable that counts those laps. */
  readonly spinCounts = new Map<Site, Variable>();
  /** Whether its services give the same answers until another thread acts, and leave no trace. */
  hasSteadyServices = true;

  constructor(text: readonly Statement[]) {
    walk(text, {
      statement: (node) => {
        this.statements.push(node);
        this.changes.push(...changesOf(node));
        if (node.kind === 'assign' && node.value.op === 'service' && node.value.name === 'spin')
          this.spinCounts.set(node.value.at, node.to.variable);
        this.add(node);
      },
      expression: (node) => {
        if (node.op === 'call') this.calls.push(node);
        if (node.op === 'service') {
          const { waiting } = signatureOf(node);
          this.hasSteadyServices &&= waiting !== 'none' && waiting !== 'spinning';
        }
        this.add(node);
      },
    });
  }

  static of(values: readonly Expression[]): Parts {
    return new Parts(evaluations(values));
  }

  private add(node: Statement | Expression): void {
    if ('at' in node && node.at !== undefined) this.sites.add(node.at);
    for (const reference of referencesOf(node)) {
      this.references.push(reference);
      this.sites.add(reference.at);
    }
  }
}

/** A variable that a loop sets, and from what. With no source, it may be different at each lap. */
export interface Change {
  variable: Variable;
  source?: Expression[];
}

function changesOf(node: Statement): Change[] {
  if (node.kind === 'atomic') {
    const read: Change = {
      variable: node.old,
      source: [{ op: 'address', type: 'i32', of: node.target }],
    };
    return node.access === 'read' ? [read] : [read, { variable: node.target.variable }];
  }
  return targetsOf(node).map(({ variable, subscripts, substring }) => {
    // An array has room for any amount of work, even when all that is stored is a constant.
    const isWhole = subscripts.length === 0 && substring === undefined;
    return { variable, source: isWhole ? expressionsOf(node) : undefined };
  });
}
