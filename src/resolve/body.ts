/** Resolves the executable part of a program unit, statement by statement. */

import type * as ast from '../ast/ast.js';
import { invalid } from '../diagnostics/reporter.js';
import type { Statement } from '../typed/tree.js';
import type { Context } from './core/context.js';
import { isDeclaration } from './core/syntax-walk.js';
import { variableOf } from './expressions/variables.js';
import { resolveDirective } from './openmp/directives.js';
import { determineSharing } from './openmp/sharing.js';
import { resolveAction } from './statements/actions.js';
import { resolveIf, resolveSelect } from './statements/choices.js';
import { guarded, guardedCondition, labelOf, type StatementContext } from './statements/context.js';
import { Labels } from './statements/labels.js';
import { resolveDo } from './statements/loops.js';
import {
  declareUnused,
  resolveAssociate,
  resolveBlockConstruct,
  resolveSelectType,
} from './statements/scoping-constructs.js';

export function resolveExecutablePart(context: Context): void {
  const { unit, resolution } = context;
  const { syntax, tree } = unit;
  if (syntax.kind === 'blockData' || syntax.kind === 'module') return refuseExecutable(context);
  const cx: StatementContext = { ...context, labels: new Labels(context), resolveBody };
  tree.body = resolveBody(cx, syntax.body).concat(labelOf(cx, syntax.end));
  cx.labels.check();
  declareUnused(cx);
  determineSharing(tree, resolution.reporter);
  for (const { procedure, result } of unit.entryPoints) {
    if (result && procedure.result)
      procedure.result.variable = guarded(cx, () => variableOf(cx, result, result.at));
  }
}

function refuseExecutable({ unit }: Context): void {
  const executable = unit.syntax.body.find(
    (statement) => !isDeclaration(statement) && statement.kind !== 'invalid',
  );
  if (!executable) return;
  if (unit.syntax.kind === 'blockData')
    invalid(executable.at, 'BLOCK DATA cannot hold executable statements');
  invalid(
    executable.at,
    'a MODULE cannot hold executable statements',
    'put them in a procedure, after CONTAINS',
  );
}

function resolveBody(cx: StatementContext, body: readonly ast.Statement[]): Statement[] {
  const resolved: Statement[] = [];
  for (const node of body) {
    if (node.label) resolved.push(...labelOf(cx, node));
    if (node.kind === 'entry') resolved.push(...resolveEntry(cx, node));
    if (node.kind === 'invalid' || isDeclaration(node) || cx.unit.definitions.has(node)) continue;
    resolved.push(...resolveExecutable(cx, node));
  }
  return resolved;
}

function resolveEntry(cx: StatementContext, { name, at }: ast.EntryStatement): Statement[] {
  const { procedures } = cx.unit.tree;
  const procedure = procedures.find((entry) => entry.at === name.at);
  if (procedure) return [{ kind: 'label', label: (procedure.label = cx.labels.make()) }];
  if (procedures.length > 0) guarded(cx, () => invalid(at, 'ENTRY cannot be inside a block'));
  return [];
}

function resolveExecutable(cx: StatementContext, node: ast.Executable): Statement[] {
  switch (node.kind) {
    case 'logicalIf': {
      const condition = guardedCondition(cx, node.condition);
      const body = resolveBody(cx, [node.statement]);
      return [{ kind: 'if', branches: [{ condition, body, at: node.at }] }];
    }
    case 'if':
      return resolveIf(cx, node);
    case 'do':
      return resolveDo(cx, node);
    case 'select':
      return resolveSelect(cx, node);
    case 'selectType':
      return resolveSelectType(cx, node);
    case 'associate':
      return resolveAssociate(cx, node);
    case 'block':
      return resolveBlockConstruct(cx, node);
    case 'ompBlock':
    case 'ompDo':
    case 'ompSections':
    case 'ompStandAlone':
      return resolveDirective(cx, node);
    case 'assignment':
    case 'assign':
    case 'pointerAssignment':
    case 'allocate':
    case 'deallocate':
    case 'nullify':
    case 'where':
    case 'forall':
    case 'continue':
    case 'goto':
    case 'computedGoto':
    case 'assignedGoto':
    case 'arithmeticIf':
    case 'call':
    case 'return':
    case 'stop':
    case 'errorStop':
    case 'pause':
    case 'exit':
    case 'cycle':
    case 'io': {
      const action = guarded(cx, () => resolveAction(cx, node));
      return action ? [action] : [];
    }
  }
}
