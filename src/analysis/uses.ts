/** What a statement, or a whole procedure, does with each variable that it names. */

import type { Reference } from '../program/expressions.js';
import type { Dimension, Procedure, Variable } from '../program/program.js';
import { signatureOf } from '../program/services.js';
import type { Statement } from '../program/statements.js';
import { boundsOf, evaluatedBy, isSpan, referencesOf, targetsOf, walk } from '../program/tree.js';
import type { Consumer } from '../program/tree.js';
import { sideTable } from './side-table.js';

export interface Use {
  reference: Reference;
  /** `address` hands the storage on, to be read or written elsewhere. */
  use: 'read' | 'write' | 'address';
}

/** The references of a statement itself, in the order in which it comes to them. */
export function usesOf(node: Statement): Use[] {
  const uses = new Map<Reference, Use['use']>();
  for (const part of evaluatedBy(node)) {
    if (part.op === 'load') uses.set(part.from, 'read');
    if (part.op === 'address') uses.set(part.of, 'address');
    if (part.op !== 'service') continue;
    const { parameters } = signatureOf(part);
    part.args.forEach((argument, i) => {
      if (isSpan(argument)) uses.set(argument.start, parameters[i] === 'in' ? 'read' : 'write');
    });
  }
  if (node.kind === 'atomic') uses.set(node.target, node.access === 'read' ? 'read' : 'write');
  return [
    ...[...uses].map(([reference, use]) => ({ reference, use })),
    ...referencesOf(node).map((reference): Use => ({ reference, use: 'write' })),
  ];
}

export interface VariableUsage {
  /** The number of statements, expressions and subscripts. */
  size: number;
  /** The variables that it reads, writes or takes the address of. */
  named: Set<Variable>;
  /** Those, and the pointers and bounds that are needed to find them. */
  used: Set<Variable>;
  /** The dimensions that it subscripts, of those whose bounds are temporaries. */
  adjustable: Set<Dimension>;
  /** The variables that a statement assigns. */
  assigned: Set<Variable>;
  /** The private copies that begin with no value. */
  undefined: Set<Variable>;
  /** The variables whose address another procedure or thread may get. */
  passedOn: Set<Variable>;
  /** The variables whose address may still be used when the call or construct that got it is over. */
  retained: Set<Variable>;
}

export const variableUsageOf = sideTable(({ body }: Procedure): Readonly<VariableUsage> => {
  const usage: VariableUsage = {
    size: 0,
    named: new Set(),
    used: new Set(),
    adjustable: new Set(),
    assigned: new Set(),
    undefined: new Set(),
    passedOn: new Set(),
    retained: new Set(),
  };
  walk(body, {
    statement(node) {
      usage.size++;
      if (node.kind === 'undefine') usage.undefined.add(node.storage.start.variable);
      for (const target of targetsOf(node)) {
        noteReference(usage, target);
        usage.assigned.add(target.variable);
      }
    },
    expression(node, consumer) {
      usage.size++;
      if (node.op === 'load') noteReference(usage, node.from);
      if (node.op !== 'address') return;
      noteReference(usage, node.of);
      if (!node.lent) usage.passedOn.add(node.of.variable);
      if (mayRetainAddress(consumer)) usage.retained.add(node.of.variable);
    },
  });
  return usage;
});

function mayRetainAddress(consumer: Consumer): boolean {
  if ('op' in consumer) return consumer.op === 'service' && signatureOf(consumer).retains;
  return consumer.kind !== 'parallel' && consumer.kind !== 'reduce' && consumer.kind !== 'flush';
}

function noteReference(usage: VariableUsage, reference: Reference): void {
  const { variable, subscripts } = reference;
  usage.size += subscripts.length;
  usage.named.add(variable);
  usage.used.add(variable);
  const isPlain = subscripts.length === 0 && !reference.substring;
  if (isPlain && variable.storage.class !== 'indirect') return;
  for (const bound of boundsOf(reference)) usage.used.add(bound);
  if (subscripts.length === 0) return;
  for (const dimension of variable.dimensions) {
    const fixed = typeof dimension.lower === 'number' && typeof dimension.upper === 'number';
    if (!fixed) usage.adjustable.add(dimension);
  }
}
