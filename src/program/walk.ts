/** Traversals of the Program. */

import type { Expression, Reference, Span } from './expressions.js';
import type { Statement } from './statements.js';

/** The statement lists directly inside a statement. */
export function innerBodies(statement: Statement): Statement[][] {
  if (statement.kind === 'if') return [statement.then, statement.else];
  return 'body' in statement ? [statement.body] : [];
}

function ofReference({ subscripts, substring }: Reference): Expression[] {
  return substring ? [...subscripts, substring.first, substring.last] : subscripts;
}

function ofSpan({ start, length }: Span): Expression[] {
  return [...ofReference(start), length];
}

function present(...expressions: (Expression | undefined)[]): Expression[] {
  return expressions.filter((expression) => expression !== undefined);
}

/** The expressions that a statement itself evaluates. */
export function expressionsOf(statement: Statement): Expression[] {
  switch (statement.kind) {
    case 'assign':
      return [statement.value, ...ofReference(statement.to)];
    case 'evaluate':
    case 'switch':
    case 'return':
      return present(statement.value);
    case 'if':
    case 'while':
      return [statement.condition];
    case 'do':
      return [statement.start, statement.end, statement.step];
    case 'parallel':
      return present(...statement.args, statement.condition, statement.threads);
    case 'workshare':
      return present(statement.count, statement.start, statement.step, statement.chunk);
    case 'reduce':
      return statement.items.flatMap(({ original }) => ofSpan(original));
    case 'atomic':
      return present(...ofReference(statement.target), statement.value);
    case 'flush':
      return statement.set === 'thread-visible' ? [] : statement.set.flatMap(ofSpan);
    case 'undefine':
      return ofSpan(statement.storage);
    case 'label':
    case 'goto':
    case 'scope':
    case 'fail':
    case 'barrier':
    case 'critical':
    case 'master':
    case 'ordered':
      return [];
  }
}

/** The expressions directly inside an expression, leaving out the statements of a `sequence`. */
export function operandsOf(expression: Expression): Expression[] {
  switch (expression.op) {
    case 'constant':
      return [];
    case 'load':
      return ofReference(expression.from);
    case 'address':
      return ofReference(expression.of);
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
      return expression.args.flatMap((arg) => ('op' in arg ? arg : ofSpan(arg)));
  }
}

export function someExpression(
  root: Expression,
  test: (expression: Expression) => boolean,
): boolean {
  return test(root) || operandsOf(root).some((operand) => someExpression(operand, test));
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
    if (enters) for (const inner of innerBodies(statement)) walk(inner, visitor);
  }
}

function walkExpression(expression: Expression, visitor: Visitor): void {
  visitor.expression?.(expression);
  if (expression.op === 'sequence') walk(expression.first, visitor);
  for (const operand of operandsOf(expression)) walkExpression(operand, visitor);
}

/** The places in memory that a statement or an expression itself names. */
export function referencesOf(node: Statement | Expression): Reference[] {
  if ('op' in node) {
    if (node.op === 'service') return node.args.flatMap((arg) => ('op' in arg ? [] : arg.start));
    return node.op === 'load' ? [node.from] : node.op === 'address' ? [node.of] : [];
  }
  switch (node.kind) {
    case 'assign':
      return [node.to];
    case 'do':
      return [node.variable];
    case 'workshare':
      return [node.index];
    case 'reduce':
      return node.items.flatMap(({ original, partial }) => [original.start, partial]);
    case 'atomic':
      return [node.target];
    case 'flush':
      return node.set === 'thread-visible' ? [] : node.set.map(({ start }) => start);
    case 'undefine':
      return [node.storage.start];
    default:
      return [];
  }
}
