/** Reads the specification statements of a unit into its entities. */

import type * as ast from '../../ast/ast.js';
import { related, type Place } from '../../diagnostics/diagnostic.js';
import { invalid, refuse, unsupported } from '../../diagnostics/reporter.js';
import { integerConstant } from '../../typed/constants.js';
import { INTEGER } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { isVariable } from '../core/entities.js';
import { requireValidFormat } from '../core/formats.js';
import { isDeclaration, visitStatements } from '../core/syntax-walk.js';
import { resolveType } from '../expressions/type-specs.js';
import { OMP_CONSTANTS } from '../intrinsics/omp-lib.js';
import { commonBlock } from './association.js';
import { declaring, giveType, requireStorage } from './attributes.js';
import { declareData } from './data-declarations.js';

export function readDeclarations(cx: Context): void {
  const { unit } = cx;
  const { reporter } = cx.resolution;
  const threadprivate: ast.ThreadPrivate[] = [];
  let firstExecutable: ast.Statement | undefined;
  visitStatements(unit.syntax.body, (statement) => {
    if (statement.kind === 'threadprivate') threadprivate.push(statement);
    if (statement.kind === 'assign') noteAssignedLabel(cx, statement);
    if (isDeclaration(statement)) {
      if (firstExecutable && !mayFollowExecutables(statement)) {
        reporter.report(
          'syntax',
          statement.at,
          'a declaration cannot follow an executable statement',
          {
            related: [related(firstExecutable.at, 'the first executable statement')],
            help: 'move the declaration up',
          },
        );
      }
      reporter.guard(() => declare(cx, statement));
    } else if (
      statement.kind !== 'invalid' &&
      !firstExecutable &&
      !defineStatementFunction(cx, statement)
    ) {
      firstExecutable = statement;
    }
    return true;
  });
  const { type } = unit.syntax;
  const result = unit.entryPoints.at(0)?.result;
  if (type && result) declaring(cx, result, () => giveType(result, resolveType(cx, type), type.at));
  for (const item of threadprivate.flatMap(({ items }) => items))
    reporter.guard(() => makeThreadprivate(cx, item));
}

function mayFollowExecutables({ kind }: ast.Declaration): boolean {
  return kind === 'format' || kind === 'data' || kind === 'entry' || kind === 'namelist';
}

function declare(cx: Context, statement: ast.Declaration): void {
  const { unit } = cx;
  switch (statement.kind) {
    case 'type':
    case 'dimension':
    case 'common':
    case 'equivalence':
    case 'parameter':
    case 'save':
    case 'external':
    case 'intrinsic':
    case 'volatile':
    case 'intent':
    case 'data':
    case 'namelist':
    case 'attribute':
    case 'typeDefinition':
    case 'enum':
      return declareData(cx, statement);
    case 'implicit':
      return declareImplicit(cx, statement);
    case 'implicitNone':
      unit.implicitNone = true;
      return;
    case 'import':
    case 'interface':
    case 'procedure':
    case 'implicitNoneExternal':
    case 'bind':
    case 'access':
      return unsupported(statement.at, 'this declaration');
    case 'use':
    case 'useOmpLib':
      return useOmpLib(cx, statement.at);
    case 'format':
      return addFormat(cx, statement);
    case 'entry':
    case 'threadprivate':
      return;
  }
}

function declareImplicit(cx: Context, { rules }: ast.ImplicitStatement): void {
  const { implicitTypes } = cx.unit;
  for (const rule of rules) {
    const type = resolveType(cx, rule.type);
    for (const { first, last, at } of rule.letters) {
      for (let code = first.charCodeAt(0); code <= last.charCodeAt(0); code++) {
        const letter = String.fromCharCode(code);
        if (implicitTypes.has(letter))
          cx.resolution.reporter.report('syntax', at, 'a letter is given an implicit type twice');
        implicitTypes.set(letter, type);
      }
    }
  }
}

function useOmpLib(cx: Context, at: Place): void {
  cx.unit.usesOmpLib = true;
  for (const [name, value] of Object.entries(OMP_CONSTANTS)) {
    Object.assign(cx.scope.local.declare({ name, at }), {
      declared: { type: INTEGER },
      constant: integerConstant(value, at),
    });
  }
}

function addFormat({ unit }: Context, { label, text, at }: ast.FormatStatement): void {
  if (!label) invalid(at, 'a FORMAT statement needs a label');
  unit.formats.set(label.value, text);
  requireValidFormat(text, at);
}

function noteAssignedLabel({ unit }: Context, { variable, target }: ast.AssignLabel): void {
  const labels = unit.assignedLabels.get(variable.name) ?? new Set();
  unit.assignedLabels.set(variable.name, labels.add(target.value));
}

/** Before the executable statements, `F(X) = ...` defines a function unless F is an array. */
function defineStatementFunction(cx: Context, statement: ast.Statement): boolean {
  const { unit } = cx;
  if (statement.kind !== 'assignment' || statement.target.kind !== 'apply') return false;
  const { name, arguments: dummies } = statement.target;
  const entity = cx.scope.local.declare(name);
  if (
    entity.dimensions ||
    entity.dummy ||
    entity.isResult ||
    entity.common !== undefined ||
    !isVariable(entity)
  )
    return false;
  if (!dummies.every((dummy) => dummy.kind === 'name')) return false;
  if (dummies.some((dummy) => unit.find(dummy.name)?.constant)) return false;
  entity.statementFunction = { dummies, value: statement.value };
  unit.definitions.add(statement);
  return true;
}

function makeThreadprivate(cx: Context, item: ast.OmpListItem): void {
  const { resolution, unit } = cx;
  const { name, at } = item;
  if (item.kind === 'commonName') {
    commonBlock(resolution, name, unit.membersOf(item)[0].at).lifetime = 'thread';
    return;
  }
  const entity = cx.scope.local.declare(item);
  requireStorage(entity, at, 'THREADPRIVATE');
  if (entity.common !== undefined) {
    refuse('data-scope', at, `${name} is in COMMON, so it cannot be THREADPRIVATE on its own`, {
      help: `write THREADPRIVATE(/${entity.common}/)`,
    });
  }
  entity.threadprivate = true;
}
