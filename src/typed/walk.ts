/** The parts of typed statements and expressions, for the passes that visit them all. */

import type { ArrayConstructor, Expression, Selector } from './expressions.js';
import type { IoItem, Specifier } from './io.js';
import type { Call } from './procedures.js';
import type { LoopControl, Statement } from './statements.js';
import type { Declaration } from './variables.js';

function present(...expressions: (Expression | undefined)[]): Expression[] {
  return expressions.filter((expression) => expression !== undefined);
}

function ofSelector(selector: Selector): Expression[] {
  switch (selector.kind) {
    case 'subscripts':
      // Every element comes here, and `flatMap` is slow.
      if (selector.subscripts.every((subscript) => subscript.op !== 'triplet'))
        return selector.subscripts;
      return selector.subscripts.flatMap((subscript) =>
        subscript.op === 'triplet'
          ? present(subscript.first, subscript.last, subscript.step)
          : subscript,
      );
    case 'component':
      return [];
    case 'substring':
      return present(selector.first, selector.last);
  }
}

function ofCall({ callee, args }: Call): Expression[] {
  if (callee.kind === 'indirect') return present(...args, callee.value);
  const isPassed = callee.kind === 'procedure' || args.includes(callee.object);
  return present(...args, isPassed ? undefined : callee.object);
}

function ofValues(values: ArrayConstructor['values']): Expression[] {
  return values.flatMap((item) =>
    item.op === 'impliedValues'
      ? [item.start, item.end, item.step, ...ofValues(item.values)]
      : item,
  );
}

/** The expressions directly inside one, in the order of their evaluation. */
export function operandsOf(expression: Expression): Expression[] {
  switch (expression.op) {
    case 'constant':
    case 'bound':
    case 'null':
    case 'procedure':
      return [];
    case 'designator': {
      const { variable, path } = expression;
      const address = variable.address ? [variable.address] : [];
      return path.length === 0 ? address : address.concat(...path.map(ofSelector));
    }
    case 'substring':
      return present(expression.parent, expression.first, expression.last);
    case 'unary':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    case 'intrinsic':
      return present(...expression.args);
    case 'function':
      return present(expression.resultLength, ...ofCall(expression.call));
    case 'let':
      return [...expression.definitions.map(({ value }) => value), expression.value];
    case 'array':
      return present(expression.declaredLength).concat(ofValues(expression.values));
    case 'structure':
      return expression.values.map(({ value }) => value);
    case 'typeTest':
      return [expression.object];
  }
}

/** Visits an expression and all those inside it, parents first. */
export function visitExpression(root: Expression, visit: (expression: Expression) => void): void {
  visit(root);
  const operands = operandsOf(root);
  for (let i = 0; i < operands.length; i++) visitExpression(operands[i], visit);
}

function ofControl({ variable, start, end, step }: LoopControl): Expression[] {
  return [variable, start, end, step];
}

function ofRange({ start, end, step }: LoopControl): Expression[] {
  return [start, end, step];
}

function ofBounds(bounds: readonly { lower: Expression; upper?: Expression }[]): Expression[] {
  return bounds.flatMap(({ lower, upper }) => present(lower, upper));
}

/** The bounds and the length that a declaration spells out. */
export function sizeExpressions({ dimensions, length }: Declaration): Expression[] {
  const parts = [...dimensions.flatMap(({ lower, upper }) => [lower, upper]), length];
  return parts.filter((part) => typeof part === 'object');
}

function ofItem(item: IoItem): Expression[] {
  return item.op === 'impliedDo'
    ? [...ofControl(item.control), ...item.items.flatMap(ofItem)]
    : [item];
}

function ofSpecifier(specifier: Specifier): Expression[] {
  switch (specifier.kind) {
    case 'value':
      return [specifier.value];
    case 'result':
    case 'assignedFormat':
      return [specifier.variable];
    case 'internalFile':
      return present(specifier.file, specifier.characters);
    case 'formatExpressions':
      return specifier.values;
    case 'listDirected':
      return [];
    case 'namelist':
      return specifier.members;
  }
}

/** The expressions of a statement itself. Those of a construct are evaluated outside it. */
export function expressionsOf(statement: Statement): Expression[] {
  switch (statement.kind) {
    case 'assignment':
      return [statement.target, statement.value];
    case 'computedGoto':
      return [statement.index];
    case 'assignedGoto':
      return [statement.variable];
    case 'arithmeticIf':
      return [statement.value];
    case 'if':
      return statement.branches.flatMap(({ condition }) => condition ?? []);
    case 'do':
      return ofControl(statement.control);
    case 'while':
      return [statement.condition];
    case 'select':
      return [statement.selector];
    case 'call':
      return ofCall(statement.call);
    case 'intrinsic':
      return present(...statement.args);
    case 'return':
      return present(statement.alternate);
    case 'stop':
    case 'errorStop':
    case 'pause':
      return present(statement.code, statement.quiet);
    case 'io':
      return [
        ...statement.specifiers.flatMap(ofSpecifier),
        ...statement.items.flatMap(ofItem),
        ...present(statement.status),
      ];
    case 'inquireLength':
      return [...statement.items.flatMap(ofItem), statement.variable];
    case 'pointerAssignment':
      return [statement.pointer, statement.target, ...ofBounds(statement.bounds ?? [])];
    case 'allocate': {
      const { objects, length, source, status, message } = statement;
      const parts = objects.flatMap(({ object, bounds }) => [object, ...ofBounds(bounds)]);
      return present(length, source, ...parts, status, message);
    }
    case 'deallocate':
      return present(...statement.objects, statement.status, statement.message);
    case 'block': {
      const sizes = statement.variables.flatMap(sizeExpressions);
      return [...statement.associations.map(({ selector }) => selector), ...sizes];
    }
    case 'where':
      return statement.branches.flatMap(({ mask }) => mask ?? []);
    case 'forall':
      return present(...statement.loops.flatMap(ofControl), statement.mask);
    case 'parallel': {
      const { condition, threads, threadLimit, definitions } = statement;
      return present(condition, threads, threadLimit, ...definitions.map(({ value }) => value));
    }
    case 'task': {
      const { condition, final, grainsize, tasks, dependences, loops } = statement;
      const items = dependences.map(({ item }) => item);
      return present(condition, final, grainsize, tasks, ...items, ...loops.flatMap(ofRange));
    }
    case 'sharedLoop': {
      const { chunk, distribute, loops, doacross = [], sharing } = statement;
      const steps = [...sharing.values()].map(({ step }) => step);
      return present(
        chunk,
        distribute?.chunk,
        ...steps,
        ...[...loops, ...doacross].flatMap(ofRange),
      );
    }
    case 'atomic': {
      const { target, operands, value, captures } = statement;
      const kept = captures.map(({ assignment }) => assignment.target);
      return present(target, ...operands.map(({ value }) => value), value, ...kept);
    }
    case 'sink':
      return statement.iteration === 'previous' ? [] : statement.iteration;
    case 'cancel':
      return present(statement.condition);
    case 'taskgroup':
    case 'taskwait':
    case 'taskyield':
    case 'source':
    case 'scan':
    case 'label':
    case 'goto':
    case 'sections':
    case 'single':
    case 'master':
    case 'ordered':
    case 'critical':
    case 'barrier':
    case 'flush':
      return [];
  }
}

/** The statement lists directly inside a statement. */
export function bodiesOf(statement: Statement): Statement[][] {
  if ('body' in statement) return [statement.body];
  if ('branches' in statement) return statement.branches.map(({ body }) => body);
  if ('cases' in statement) return statement.cases.map(({ body }) => body);
  return 'sections' in statement ? statement.sections : [];
}

/** Visits statements in source order, except those inside one that yields false. */
export function visitStatements(
  body: readonly Statement[],
  visit: (statement: Statement) => boolean,
): void {
  for (const statement of body)
    if (visit(statement)) for (const inner of bodiesOf(statement)) visitStatements(inner, visit);
}
