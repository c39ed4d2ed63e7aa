/** The parts of the Program's nodes and traversals of them, for analyses that treat most kinds alike. */

import type { Expression, Reference, Span } from './expressions.js';
import type { Bound, Variable } from './program.js';
import type { Label, Statement } from './statements.js';

export function whole(variable: Variable): Reference {
  return { variable, subscripts: [], at: 0 };
}

export function isSpan(argument: Expression | Span): argument is Span {
  return !('op' in argument);
}

function addressOf(of: Reference): Expression {
  return { op: 'address', type: 'i32', of, lent: true };
}

function flatten(argument: Expression | Span): Expression[] {
  return isSpan(argument) ? [addressOf(argument.start), argument.length] : [argument];
}

export function indicesOf({ subscripts, substring }: Reference): Expression[] {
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
export function subexpressions(expression: Expression): Expression[] {
  switch (expression.op) {
    case 'constant':
      return [];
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
      // Every I/O item comes here in every pass, and `flatMap` is slow.
      return expression.args.every((arg) => 'op' in arg)
        ? expression.args
        : expression.args.flatMap(flatten);
  }
}

/** What a statement evaluates itself, in order, before it assigns anything or runs a body. */
export function expressionsOf(node: Statement): Expression[] {
  const given = (...list: (Expression | undefined)[]) => list.filter((item) => item !== undefined);
  switch (node.kind) {
    case 'assign':
      return [node.value, ...indicesOf(node.to)];
    case 'evaluate':
    case 'switch':
    case 'return':
      return given(node.value);
    case 'if':
    case 'while':
      return [node.condition];
    case 'do':
      return [node.start, node.end, node.step];
    case 'parallel':
      return given(node.condition, node.threads, ...node.args);
    case 'workshare':
      return given(node.count, node.start, node.step, node.chunk);
    case 'reduce':
      return node.items.flatMap(({ original, partial }) => [
        ...flatten(original),
        addressOf(partial),
      ]);
    case 'atomic':
      return given(addressOf(node.target), node.value);
    case 'flush':
      return node.set === 'thread-visible' ? [] : node.set.flatMap(flatten);
    default:
      return [];
  }
}

export function targetsOf(node: Statement): Reference[] {
  switch (node.kind) {
    case 'assign':
      return [node.to];
    case 'do':
      return [node.variable];
    case 'workshare':
      return node.ranLast ? [node.index, whole(node.ranLast)] : [node.index];
    case 'atomic':
      return [whole(node.old)];
    default:
      return [];
  }
}

export function bodiesOf(node: Statement): Statement[][] {
  if (node.kind === 'if') return [node.then, node.else];
  return 'body' in node ? [node.body] : [];
}

export interface Jump {
  label: Label;
  at: number;
}

/** The jumps that a statement, or one inside it, can make. */
export function jumpsOf(node: Statement, jumps: Jump[] = []): Jump[] {
  if (node.kind === 'goto') jumps.push(node);
  if (node.kind === 'switch')
    for (const { label } of node.cases) jumps.push({ label, at: node.at });
  for (const body of bodiesOf(node)) for (const inner of body) jumpsOf(inner, jumps);
  return jumps;
}

export function someExpression(
  root: Expression,
  test: (expression: Expression) => boolean,
): boolean {
  return test(root) || subexpressions(root).some((operand) => someExpression(operand, test));
}

export interface Visitor {
  /** Yields false to leave out the statement's inner bodies. */
  statement?(statement: Statement): boolean | void;
  expression?(expression: Expression): void;
}

/** Visits everything in `body`, parents first. */
export function walk(body: readonly Statement[], visitor: Visitor): void {
  for (const statement of body) {
    const enters = visitor.statement?.(statement) !== false;
    for (const expression of expressionsOf(statement)) walkExpression(expression, visitor);
    if (enters) for (const inner of bodiesOf(statement)) walk(inner, visitor);
  }
}

function walkExpression(expression: Expression, visitor: Visitor): void {
  visitor.expression?.(expression);
  if (expression.op === 'sequence') walk(expression.first, visitor);
  for (const operand of subexpressions(expression)) walkExpression(operand, visitor);
}

/** The places in memory that a statement or an expression itself names. */
export function referencesOf(node: Statement | Expression): Reference[] {
  if ('op' in node)
    return node.op === 'load' ? [node.from] : node.op === 'address' ? [node.of] : [];
  return node.kind === 'undefine' ? [node.storage.start] : targetsOf(node);
}
