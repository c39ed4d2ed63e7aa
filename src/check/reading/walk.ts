/** Ways through a Program that the readers of this folder share. */

import type { Call, Expression, Reference } from '../../program/expressions.js';
import type { Procedure, Program, Variable } from '../../program/program.js';
import { SERVICES } from '../../program/services.js';
import type { Statement } from '../../program/statements.js';
import { bodiesOf, expressionsOf, isSpan, subexpressions, targetsOf } from '../../program/tree.js';

/** The expression and all those inside it, operands first; not those of a `sequence`'s statements. */
export function partsOf(node: Expression, parts: Expression[] = []): Expression[] {
  for (const inner of subexpressions(node)) partsOf(inner, parts);
  parts.push(node);
  return parts;
}

/** All that a statement evaluates itself. */
export function evaluatedBy(node: Statement): Expression[] {
  const parts: Expression[] = [];
  for (const expression of expressionsOf(node)) partsOf(expression, parts);
  return parts;
}

/** The statement lists directly inside a statement, those of its expressions first. */
export function listsOf(node: Statement): Statement[][] {
  const sequences = evaluatedBy(node).filter((part) => part.op === 'sequence');
  return [...sequences.map(({ first }) => first), ...bodiesOf(node)];
}

/** Visits every statement at any depth. `around` holds those that enclose it, outermost first. */
export function eachStatement(
  list: readonly Statement[],
  visit: (node: Statement, around: readonly Statement[]) => void,
  around: readonly Statement[] = [],
): void {
  for (const node of list) {
    visit(node, around);
    for (const inner of listsOf(node)) eachStatement(inner, visit, [...around, node]);
  }
}

export function isWorkshare({ kind }: Statement): boolean {
  return kind === 'workshare';
}

export function loadsOf(node: Expression): Reference[] {
  return partsOf(node).flatMap((part) => (part.op === 'load' ? [part.from] : []));
}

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
    const { parameters } = SERVICES[part.name];
    part.args.forEach((argument, i) => {
      if (isSpan(argument)) uses.set(argument.start, parameters[i] === 'in' ? 'read' : 'write');
    });
  }
  if (node.kind === 'atomic') uses.set(node.target, node.access === 'read' ? 'read' : 'write');
  const targets = node.kind === 'undefine' ? [node.storage.start] : targetsOf(node);
  return [
    ...[...uses].map(([reference, use]) => ({ reference, use })),
    ...targets.map((reference): Use => ({ reference, use: 'write' })),
  ];
}

/** The procedures that a call may reach. */
export function calleesOf({ procedures }: Program, { callee, args }: Call): Procedure[] {
  if (typeof callee === 'number') return [procedures[callee]];
  return procedures.filter(
    ({ kind, parameters }) => kind === 'adapter' && parameters.length === args.length,
  );
}

/** The variable that a shared name stands for, outside every construct. */
export function rootOf(variable: Variable): Variable {
  return variable.sharing?.attribute === 'shared' ? rootOf(variable.sharing.original) : variable;
}

/** Whether two names are known to mean the same variable, in whatever units. */
export function sameVariable(a: Variable, b: Variable): boolean {
  const [x, y] = [rootOf(a).storage, rootOf(b).storage];
  return x === y || (x.class === 'static' && y.class === 'static' && x.address === y.address);
}

/** False only for storage that is surely the running thread's own. */
export function mayBeShared({ storage, role, sharing }: Variable): boolean {
  if (storage.class !== 'indirect') return storage.class === 'static' && role !== 'constant';
  return sharing ? sharing.attribute === 'shared' : role === 'dummy';
}
