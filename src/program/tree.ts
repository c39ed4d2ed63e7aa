/**
 * The parts of the Program's nodes, and the one walker over them. Each switch here names every kind,
 * so a new node does not compile until it has said what it evaluates, assigns and holds.
 */

import type { Call, Expression, Reference, ServiceCall, Span } from './expressions.js';
import type { Bound, Site, Variable } from './program.js';
import type { Label, Statement, StatementOf } from './statements.js';

/** Most nodes have no parts of a kind, and every pass asks. */
const NONE: readonly never[] = [];

export function whole(variable: Variable): Reference {
  return { variable, subscripts: [], at: 0 };
}

export function isSpan(argument: Expression | Span): argument is Span {
  return !('op' in argument);
}

function addressOf(of: Reference): Expression {
  return { op: 'address', type: 'i32', of, lent: true };
}

/** Every I/O item comes here in every pass, and `flatMap` is slow. */
function operandsOf(args: ServiceCall['args']): Expression[] {
  const operands: Expression[] = [];
  for (let i = 0; i < args.length; i++) {
    const argument = args[i];
    if (isSpan(argument)) operands.push(addressOf(argument.start), argument.length);
    else operands.push(argument);
  }
  return operands;
}

export function indicesOf({ subscripts, substring }: Reference): readonly Expression[] {
  return substring ? [...subscripts, substring.first, substring.last] : subscripts;
}

/** The temporaries that are read to find where a reference is. */
export function boundsOf({ variable, subscripts, substring }: Reference): Variable[] {
  const bounds: (Bound | '*' | undefined)[] = [];
  if (variable.storage.class === 'indirect') bounds.push(variable.storage.pointer);
  if (subscripts.length > 0) {
    for (const { lower, upper, stride, declared } of variable.dimensions) {
      bounds.push(lower, upper, stride, declared);
    }
  }
  if (substring) bounds.push(variable.length);
  return bounds.filter((bound) => typeof bound === 'object');
}

/**
 * In the order of evaluation, leaving out the statements of a `sequence`. A span counts as its
 * address and its length.
 */
export function subexpressions(expression: Expression): readonly Expression[] {
  switch (expression.op) {
    case 'constant':
      return NONE;
    case 'load':
      return indicesOf(expression.from);
    case 'address':
      return indicesOf(expression.of);
    case 'unary':
    case 'convert':
      return [expression.operand];
    case 'binary':
    case 'compare':
      return [expression.left, expression.right];
    case 'select':
      return [expression.condition, expression.then, expression.else];
    case 'math':
      return expression.args;
    case 'sequence':
      return [expression.value];
    case 'allocate':
      return [expression.size];
    case 'call':
      return typeof expression.callee === 'number'
        ? expression.args
        : [expression.callee, ...expression.args];
    case 'service':
      return operandsOf(expression.args);
  }
}

function given(...list: (Expression | undefined)[]): Expression[] {
  return list.filter((item) => item !== undefined);
}

/** What a statement evaluates itself, in order, before it assigns anything or runs a body. */
export function expressionsOf(node: Statement): Expression[] {
  switch (node.kind) {
    case 'assign':
      return [node.value].concat(indicesOf(node.to));
    case 'evaluate':
    case 'switch':
    case 'return':
      return node.value ? [node.value] : [];
    case 'if':
    case 'while':
      return [node.condition];
    case 'do':
      return [node.start, node.end, node.step];
    case 'parallel':
      return given(node.condition, node.threads, ...node.args);
    case 'task': {
      const storage = operandsOf(node.dependences.map(({ storage }) => storage));
      return [node.condition, node.final, node.dataSize, ...node.args, ...storage];
    }
    case 'workshare':
      return given(node.count, node.start, node.step, node.chunk);
    case 'reduce':
      return node.items.flatMap(({ original, partial }) => [
        ...operandsOf([original]),
        addressOf(partial),
      ]);
    case 'atomic':
      return given(addressOf(node.target), node.value);
    case 'flush':
      return node.set === 'thread-visible' ? [] : operandsOf(node.set);
    case 'label':
    case 'goto':
    case 'scope':
    case 'fail':
    case 'barrier':
    case 'critical':
    case 'master':
    case 'ordered':
    case 'undefine':
      return [];
  }
}

const implicitReferences = new WeakMap<Variable, Reference>();

/** For a temporary that a statement names directly. It is always the same, so a side table can hold it. */
function referenceTo(variable: Variable): Reference {
  const reference = implicitReferences.get(variable) ?? whole(variable);
  implicitReferences.set(variable, reference);
  return reference;
}

/** What a statement assigns itself. */
export function targetsOf(node: Statement): Reference[] {
  switch (node.kind) {
    case 'assign':
      return [node.to];
    case 'do':
      return [node.variable];
    case 'workshare':
      return node.ranLast ? [node.index, referenceTo(node.ranLast)] : [node.index];
    case 'atomic':
      return [referenceTo(node.old)];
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

export function bodiesOf(node: Statement): readonly (readonly Statement[])[] {
  switch (node.kind) {
    case 'if':
      return [node.then, node.else];
    case 'do':
    case 'while':
    case 'scope':
    case 'workshare':
    case 'critical':
    case 'master':
    case 'ordered':
      return [node.body];
    case 'assign':
    case 'evaluate':
    case 'label':
    case 'goto':
    case 'switch':
    case 'return':
    case 'fail':
    case 'parallel':
    case 'task':
    case 'reduce':
    case 'atomic':
    case 'barrier':
    case 'flush':
    case 'undefine':
      return NONE;
  }
}

/** The statement with other bodies. */
export function mapBodies(
  node: Statement,
  map: (body: readonly Statement[]) => Statement[],
): Statement {
  const [first, second] = bodiesOf(node).map(map);
  if (node.kind === 'if') return { ...node, then: first, else: second };
  return 'body' in node ? { ...node, body: first } : node;
}

/** The statement lists of the `sequence`s that a statement evaluates. */
export function sequencesOf(node: Statement): (readonly Statement[])[] {
  const lists: (readonly Statement[])[] = [];
  const search = (part: Expression): void => {
    if (part.op === 'sequence') lists.push(part.first);
    subexpressions(part).forEach(search);
  };
  expressionsOf(node).forEach(search);
  return lists;
}

/** The statement lists directly inside a statement, those of its expressions first. */
export function listsOf(node: Statement): (readonly Statement[])[] {
  return [...sequencesOf(node), ...bodiesOf(node)];
}

export function isWorkshare({ kind }: Statement): boolean {
  return kind === 'workshare';
}

export interface Jump {
  label: Label;
  at: Site;
  from: StatementOf<'goto' | 'switch'>;
}

/** The jumps that a statement, or one inside it, can make. */
export function jumpsOf(from: Statement, jumps: Jump[] = []): Jump[] {
  if (from.kind === 'goto') jumps.push({ label: from.label, at: from.at, from });
  if (from.kind === 'switch')
    for (const { label } of from.cases) jumps.push({ label, at: from.at, from });
  for (const body of bodiesOf(from)) for (const inner of body) jumpsOf(inner, jumps);
  return jumps;
}

/** The expression and all those inside it, operands first; not those of a `sequence`'s statements. */
export function partsOf(node: Expression, parts: Expression[] = []): Expression[] {
  for (const inner of subexpressions(node)) partsOf(inner, parts);
  parts.push(node);
  return parts;
}

/** The parts of all that a statement evaluates itself. */
export function evaluatedBy(node: Statement): Expression[] {
  const parts: Expression[] = [];
  for (const expression of expressionsOf(node)) partsOf(expression, parts);
  return parts;
}

export function loadsOf(node: Expression): Reference[] {
  return partsOf(node).flatMap((part) => (part.op === 'load' ? [part.from] : []));
}

/** Expressions as statements, for what takes a statement list. */
export function evaluations(values: readonly Expression[]): Statement[] {
  return values.map((value) => ({ kind: 'evaluate', value }));
}

export function someExpression(
  root: Expression,
  test: (expression: Expression) => boolean,
): boolean {
  return test(root) || subexpressions(root).some((operand) => someExpression(operand, test));
}

/** What a value goes into: the nearest call around it, or else its statement. */
export type Consumer = Call | ServiceCall | Statement;

export interface Visitor {
  /** `around` holds those that enclose it, outermost first. Yields false to leave out its bodies. */
  statement?(node: Statement, around: readonly Statement[]): boolean | void;
  expression?(node: Expression, consumer: Consumer): void;
}

/** Visits everything in `list`, parents first. Its loops are counted, since it often runs cold. */
export function walk(
  list: readonly Statement[],
  visitor: Visitor,
  around: readonly Statement[] = NONE,
): void {
  for (let i = 0; i < list.length; i++) {
    const node = list[i];
    const enters = visitor.statement?.(node, around) !== false;
    visit(expressionsOf(node), node, node);
    const bodies = enters ? bodiesOf(node) : NONE;
    for (let j = 0; j < bodies.length; j++) {
      if (bodies[j].length > 0) walk(bodies[j], visitor, around.concat(node));
    }
  }

  function visit(nodes: readonly Expression[], consumer: Consumer, statement: Statement): void {
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      const { op } = node;
      visitor.expression?.(node, consumer);
      if (op === 'sequence') walk(node.first, visitor, around.concat(statement));
      const operands = subexpressions(node);
      if (operands.length > 0)
        visit(operands, op === 'call' || op === 'service' ? node : consumer, statement);
    }
  }
}

/** Visits every statement, at any depth. */
export function eachStatement(
  list: readonly Statement[],
  visit: (node: Statement, around: readonly Statement[]) => void,
): void {
  walk(list, { statement: (node, around) => void visit(node, around) });
}

/** The places in memory that a statement or an expression itself names. */
export function referencesOf(node: Statement | Expression): Reference[] {
  if ('op' in node)
    return node.op === 'load' ? [node.from] : node.op === 'address' ? [node.of] : [];
  return node.kind === 'undefine' ? [node.storage.start] : targetsOf(node);
}
