/** Resolves the statements that hold no others. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import { integerConstant } from '../../typed/constants.js';
import { isArray } from '../../typed/expressions.js';
import type { AssignedGoto, Assignment, Halt, Statement } from '../../typed/tree.js';
import { isTargetLike } from '../core/association-rules.js';
import type { Context } from '../core/context.js';
import { describeValue, isText, isTypeless } from '../core/conversions.js';
import { StatementScope } from '../core/scope.js';
import { resolveSubroutineCall } from '../expressions/calls.js';
import { resolvePart, resolveTarget } from '../expressions/designators.js';
import {
  resolveCondition,
  resolveInteger,
  resolveNumber,
  resolveObject,
  resolveValue,
} from '../expressions/expressions.js';
import { resolveAllocate, resolveDeallocate } from './allocation.js';
import { resolveForall, resolveWhere } from './array-control.js';
import {
  assignment,
  resolveAssignment,
  resolveNullify,
  resolvePointerAssignment,
} from './assignments.js';
import { guardLoopVariable, jumpTo, type StatementContext } from './context.js';
import { resolveIo } from './io.js';
import { refuseBranch } from './labels.js';
import { associate } from './scoping-constructs.js';

/** Yields undefined for a statement that does nothing. */
export function resolveAction(cx: StatementContext, node: ast.Action): Statement | undefined {
  const { at } = node;
  switch (node.kind) {
    case 'assignment':
      return resolveThroughFunction(cx, node) ?? resolveAssignment(cx, node);
    case 'pointerAssignment':
      return resolvePointerAssignment(cx, node);
    case 'allocate':
      return resolveAllocate(cx, node);
    case 'deallocate':
      return resolveDeallocate(cx, node);
    case 'nullify':
      return resolveNullify(cx, node);
    case 'where':
      return resolveWhere(cx, node);
    case 'forall':
      return resolveForall(cx, node);
    case 'continue':
      return undefined;
    case 'goto':
      return { kind: 'goto', ...jumpTo(cx, node.target.value, at, 'this GOTO') };
    case 'computedGoto': {
      const index = resolveInteger(cx, node.index, 'the index of a computed GOTO');
      return { kind: 'computedGoto', index, targets: targetsOf(cx, node.targets, 'this GOTO'), at };
    }
    case 'assign':
      return resolveAssignLabel(cx, node);
    case 'assignedGoto':
      return resolveAssignedGoto(cx, node);
    case 'arithmeticIf': {
      const value = resolveNumber(cx, node.value, 'the value of an arithmetic IF');
      const [negative, zero, positive] = [node.negative, node.zero, node.positive].map((label) =>
        jumpTo(cx, label.value, label.at, 'this IF'),
      );
      return { kind: 'arithmeticIf', value, negative, zero, positive };
    }
    case 'call':
      return resolveCallStatement(cx, node);
    case 'return':
      return resolveReturn(cx, node);
    case 'exit':
    case 'cycle':
      return resolveLoopJump(cx, node);
    case 'stop':
    case 'errorStop':
    case 'pause':
      return resolveHalt(cx, node);
    case 'io':
      return resolveIo(cx, node);
  }
}

/** `F(X) = ...`, where F yields a pointer, assigns to an associate name for its target. */
function resolveThroughFunction(cx: StatementContext, node: ast.Assignment): Statement | undefined {
  const { target, at } = node;
  if (target.kind !== 'apply' && (target.kind !== 'component' || !target.arguments))
    return undefined;
  const entity = target.kind === 'apply' ? cx.scope.lookup(target.name) : undefined;
  if (entity ? (entity.isResult ?? !(entity.interface ?? entity.generic)) : resolvePart(cx, target))
    return undefined;
  const selector = resolveObject(cx, target);
  if (!isTargetLike(selector))
    invalid(
      target.at,
      `${target.name.name} is a function that yields no pointer, and cannot be given a value`,
    );
  const association = associate({ name: `${target.name.name}(...)`, at: target.at }, selector);
  const scope = new StatementScope(cx.scope);
  const { name } = scope.bindVariable(association.variable);
  const named = { ...node, target: { kind: 'name', name, at: target.at } } as const;
  const body = [resolveAssignment({ ...cx, scope }, named)];
  return { kind: 'block', associations: [association], variables: [], body, at };
}

function targetsOf(cx: StatementContext, labels: ast.Label[], what: string): number[] {
  return labels.map(({ value, at }) => jumpTo(cx, value, at, what).label);
}

function resolveCallStatement(cx: StatementContext, node: ast.Call): Statement {
  const call = resolveSubroutineCall(cx, node);
  if (!('callee' in call)) return { kind: 'intrinsic', ...call };
  const labels = node.arguments.flatMap((argument) =>
    argument.kind === 'alternateReturn' ? argument.label : [],
  );
  return { kind: 'call', call, alternateReturns: targetsOf(cx, labels, 'this alternate return') };
}

/** The variable holds the number of the label. */
function resolveAssignLabel(cx: StatementContext, node: ast.AssignLabel): Assignment {
  const { variable, target: label } = node;
  guardLoopVariable(cx, variable);
  const target = resolveTarget(cx, variable);
  if (target.type.base !== 'integer' || target.type.size < 4 || isArray(target))
    invalid(variable.at, `ASSIGN needs an INTEGER variable, and ${variable.name} is not one`);
  if (!cx.unit.formats.has(label.value)) cx.labels.expect(label.value, label.at);
  return assignment(cx, target, integerConstant(label.value, variable.at));
}

function resolveAssignedGoto(cx: StatementContext, node: ast.AssignedGoto): AssignedGoto {
  const { labels, construct, unit } = cx;
  const { name } = node.variable;
  const { at } = node;
  const variable = resolveInteger(cx, node.variable, 'the variable of an assigned GOTO');
  const targets = [...new Set(targetsOf(cx, node.targets, 'this GOTO'))];
  const statement: AssignedGoto = { kind: 'assignedGoto', variable, name, targets, at };
  if (targets.length > 0) return statement;
  // A variable may serve GOTOs on both sides of a directive, so only a GOTO with nowhere to go is wrong.
  labels.later(() => {
    const assigned = [...(unit.assignedLabels.get(name) ?? [])].filter(
      (label) => !unit.formats.has(label),
    );
    statement.targets = assigned.filter((label) => labels.isWithin(label, construct));
    if (statement.targets.length === 0 && assigned.length > 0)
      labels.use(assigned[0], at, construct, 'this GOTO');
  });
  return statement;
}

function resolveReturn(cx: StatementContext, { alternate, at }: ast.Return): Statement {
  if (cx.construct && !cx.unit.syntax.damage) refuseBranch('RETURN', at, 'out of', cx.construct);
  if (!alternate) return { kind: 'return' };
  if (cx.unit.syntax.kind !== 'subroutine')
    invalid(alternate.at, 'only a SUBROUTINE has alternate returns');
  return { kind: 'return', alternate: resolveInteger(cx, alternate, 'an alternate return') };
}

function resolveLoopJump(cx: StatementContext, node: ast.LoopJump): Statement | undefined {
  const { kind, at } = node;
  const [keyword, name] = [kind.toUpperCase(), node.constructName?.name];
  let target = cx.enclosing;
  while (target && (name ? target.constructName !== name : target.cycle === undefined))
    target = target.outer;
  const label = kind === 'exit' ? target?.exit : target?.cycle;
  if (label !== undefined) return { kind: 'goto', ...jumpTo(cx, label, at, keyword) };
  if (cx.unit.syntax.damage) return undefined;
  invalid(at, `this ${keyword} is not inside a DO loop${name ? ` named ${name}` : ''}`);
}

function resolveHalt(cx: Context, { kind, code: node, quiet, at }: ast.Halt): Halt {
  const code = node && resolveValue(cx, node);
  if (!code || isText(code) || (code.type.base === 'integer' && !isTypeless(code)))
    return { kind, code, quiet: quiet && resolveCondition(cx, quiet), at };
  invalid(at, `a stop code must be INTEGER or CHARACTER, and this is ${describeValue(code)}`);
}
