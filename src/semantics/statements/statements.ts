/** Lowers executable statements. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Expression } from '../../program/expressions.js';
import type { Label, Statement } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
import { int, jump, label, when } from '../core/build.js';
import { invalid } from '../core/reporter.js';
import { isDeclaration } from '../core/syntax-walk.js';
import { assignTo, designateTarget } from '../expressions/designators.js';
import { lower, lowerCondition } from '../expressions/expressions.js';
import { lowerDirective } from '../openmp/directives.js';
import { guardLoopVariable, type StatementContext } from './flow.js';
import { lowerHalt } from './halt.js';
import { lowerIo } from './io.js';
import {
  jumpTo,
  lowerArithmeticIf,
  lowerAssignedGoto,
  lowerAssignLabel,
  lowerCallStatement,
  lowerComputedGoto,
  lowerLoopJump,
  lowerReturn,
} from './jumps.js';
import { lowerDo } from './loops.js';
import { lowerSelect } from './select.js';

/** A longer chain of ELSE IF is laid out flat, so that no later pass recurses once for each. */
const LONGEST_NESTED_CHAIN = 24;

export function lowerBody(cx: StatementContext, body: readonly ast.Statement[]): Statement[] {
  return cx.frame.collect(() => emitBody(cx, body));
}

export function emitBody(cx: StatementContext, body: readonly ast.Statement[]): void {
  for (const statement of body) {
    defineLabel(cx, statement);
    if (statement.kind === 'entry') emitEntry(cx, statement);
    if (
      statement.kind === 'invalid' ||
      isDeclaration(statement) ||
      cx.unit.definitions.has(statement)
    )
      continue;
    lowerExecutable(cx, statement);
  }
}

export function defineLabel(cx: StatementContext, { label }: ast.Marker): void {
  if (label) emitLabel(cx, label.value, label.at);
}

export function emitLabel(cx: StatementContext, value: Label, at: Place): void {
  cx.labels.define(value, at, cx.construct);
  cx.frame.emit(label(value));
}

/** Emits one statement, or the heading of a block, whose mistake does not stop the analysis. */
export function emitGuarded(cx: StatementContext, work: () => void): void {
  cx.frame.emitAll(cx.compilation.reporter.guard(() => cx.frame.collect(work)) ?? []);
}

/** A value for the heading of a block. What it needs is emitted. */
export function guardedValue(cx: StatementContext, work: () => Expression): Expression {
  const prepared = cx.compilation.reporter.guard(() => cx.frame.prepare(work));
  cx.frame.emitAll(prepared?.first ?? []);
  return prepared?.value ?? int(1);
}

function emitEntry(cx: StatementContext, { name, at }: ast.EntryStatement): void {
  const target = cx.entryLabels.get(name.name);
  if (target !== undefined) cx.frame.emit(label(target));
  else if (cx.unit.entries.length > 0)
    emitGuarded(cx, () => invalid(at, 'ENTRY cannot be inside a block'));
}

function lowerExecutable(cx: StatementContext, statement: ast.Executable): void {
  switch (statement.kind) {
    case 'logicalIf': {
      const condition = guardedValue(cx, () => lowerCondition(cx, statement.condition));
      return cx.frame.emit(when(condition, lowerBody(cx, [statement.statement])));
    }
    case 'if':
      return lowerIfBlock(cx, statement);
    case 'do':
      return lowerDo(cx, statement);
    case 'select':
      return lowerSelect(cx, statement);
    case 'ompParallel':
    case 'ompParallelDo':
    case 'ompParallelSections':
    case 'ompParallelWorkshare':
    case 'ompDo':
    case 'ompSections':
    case 'ompSingle':
    case 'ompWorkshare':
    case 'ompMaster':
    case 'ompCritical':
    case 'ompOrdered':
    case 'ompAtomic':
    case 'ompBarrier':
    case 'ompFlush':
      return lowerDirective(cx, statement);
    default:
      return emitGuarded(cx, () => lowerAction(cx, statement));
  }
}

function lowerAction(cx: StatementContext, statement: ast.Action): void {
  switch (statement.kind) {
    case 'assignment':
      guardLoopVariable(cx, statement.target);
      return assignTo(
        cx,
        designateTarget(cx, statement.target),
        lower(cx, statement.value),
        statement.value,
      );
    case 'continue':
      return;
    case 'goto':
      return cx.frame.emit(jumpTo(cx, statement.target.value, statement.at, 'this GOTO'));
    case 'computedGoto':
      return lowerComputedGoto(cx, statement);
    case 'assign':
      return lowerAssignLabel(cx, statement);
    case 'assignedGoto':
      return lowerAssignedGoto(cx, statement);
    case 'arithmeticIf':
      return lowerArithmeticIf(cx, statement);
    case 'call':
      return lowerCallStatement(cx, statement);
    case 'return':
      return lowerReturn(cx, statement);
    case 'exit':
    case 'cycle':
      return lowerLoopJump(cx, statement);
    case 'stop':
    case 'errorStop':
    case 'pause':
      return lowerHalt(cx, statement);
    case 'io':
      return lowerIo(cx, statement);
  }
}

/** The context inside an IF or SELECT CASE, which EXIT can leave if it has a name. */
export function insideBlock(
  cx: StatementContext,
  name: ast.Name | undefined,
  exit: Label,
): StatementContext {
  return name ? { ...cx, enclosing: { constructName: name.name, exit, outer: cx.enclosing } } : cx;
}

function lowerIfBlock(
  outer: StatementContext,
  { branches, constructName, end }: ast.IfBlock,
): void {
  const { frame } = outer;
  const exit = frame.newLabel();
  const cx = insideBlock(outer, constructName, exit);
  const emitFrom = (first: number): void => {
    for (let i = first; i < branches.length; i++) {
      const { condition, body, at } = branches[i];
      defineLabel(cx, branches[i]);
      if (!condition) return emitBody(cx, body);
      const test = guardedValue(cx, () => lowerCondition(cx, condition));
      const then = lowerBody(cx, body);
      if (branches.length - i <= LONGEST_NESTED_CHAIN)
        return frame.emit(
          when(
            test,
            then,
            frame.collect(() => emitFrom(i + 1)),
          ),
        );
      frame.emit(when(test, [...then, jump(exit, cx.compilation.site(at))]));
    }
  };
  emitFrom(0);
  emitLabel(cx, exit, end.at);
  defineLabel(cx, end);
}
