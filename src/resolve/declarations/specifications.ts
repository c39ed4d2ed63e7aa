/** Reads the specification statements of a scope into its entities. */

import type * as ast from '../../ast/ast.js';
import { related } from '../../diagnostics/diagnostic.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import type { Context } from '../core/context.js';
import { isVariable } from '../core/entities.js';
import { requireValidFormat } from '../core/formats.js';
import { baseName, isDeclaration, visitStatements } from '../core/syntax-walk.js';
import { resolveType } from '../expressions/type-specs.js';
import { commonBlock } from './association.js';
import { declaring, giveType, requireStorage } from './attributes.js';
import { declareData } from './data-declarations.js';
import { completeProcedurePointer, declareInterface, declareProcedures } from './interfaces.js';
import { collectExports, declareAccess, useModules } from './use-association.js';

/** Reads them once: in its turn, or earlier if another unit needs to know this one. */
export function readDeclarations({ resolution, unit }: Pick<Context, 'resolution' | 'unit'>): void {
  if (unit.host) readDeclarations({ resolution, unit: unit.host.local.unit });
  if (unit.progress !== 'unread') return;
  unit.progress = 'reading';
  resolution.reading.push(unit);
  resolution.within(unit, (cx) => {
    noteLabels(cx);
    readSpecificationPart(cx, unit.syntax.body);
    if (unit.syntax.kind === 'module') collectExports(cx);
  });
  resolution.reading.pop();
  unit.progress = 'read';
}

/** Of a program unit, an interface body or a BLOCK. */
export function readSpecificationPart(cx: Context, body: readonly ast.Statement[]): void {
  const { reporter } = cx.resolution;
  const { local } = cx.scope;
  const threadprivate: ast.ThreadPrivate[] = [];
  let firstExecutable: ast.Statement | undefined;
  useModules(cx, body);
  const resultType = local === cx.unit ? cx.unit.syntax.type : undefined;
  const isEarly = resultType && isKnownAlready(cx, resultType);
  if (isEarly) declareResult(cx, resultType);
  visitStatements(body, (statement) => {
    if (statement.kind === 'threadprivate') threadprivate.push(statement);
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
    return statement.kind !== 'block' && !isDeclaration(statement);
  });
  if (resultType && !isEarly) declareResult(cx, resultType);
  for (const work of local.pending) reporter.guard(work);
  for (const entity of local.entities.values()) completeProcedurePointer(entity);
  for (const item of threadprivate.flatMap(({ items }) => items))
    reporter.guard(() => makeThreadprivate(cx, item));
  checkSharedBlocks(cx, threadprivate);
}

/** The type before FUNCTION may name what only the function's own statements declare. */
function isKnownAlready({ scope }: Context, type: ast.TypeSpec): boolean {
  if ('name' in type)
    return type.name.kind === 'name' && scope.local.findHere(type.name.name) !== undefined;
  const kind = type.kindParameter ?? (type.base === 'character' ? undefined : type.length);
  return (
    !kind || kind.kind === 'integer' || (kind.kind === 'name' && !!scope.find(kind.name)?.constant)
  );
}

function declareResult(cx: Context, type: ast.TypeSpec): void {
  const result = cx.unit.entryPoints.at(0)?.result;
  if (result) declaring(cx, result, () => giveType(result, resolveType(cx, type), type.at));
}

/** Labels belong to the whole unit, even those inside a BLOCK. */
function noteLabels(cx: Context): void {
  visitStatements(cx.unit.syntax.body, (statement) => {
    if (statement.kind === 'assign') noteAssignedLabel(cx, statement);
    if (statement.kind === 'format') cx.resolution.reporter.guard(() => addFormat(cx, statement));
    return true;
  });
}

function mayFollowExecutables({ kind }: ast.Declaration): boolean {
  return kind === 'format' || kind === 'data' || kind === 'entry' || kind === 'namelist';
}

function declare(cx: Context, statement: ast.Declaration): void {
  switch (statement.kind) {
    case 'type':
    case 'dimension':
    case 'common':
    case 'equivalence':
    case 'parameter':
    case 'save':
    case 'external':
    case 'intrinsic':
    case 'intent':
    case 'data':
    case 'namelist':
    case 'attribute':
    case 'crayPointer':
    case 'typeDefinition':
    case 'enum':
      return declareData(cx, statement);
    case 'volatile':
      return declareData(cx, {
        ...statement,
        names: statement.names.filter((name) => !makeOuterVolatile(cx, name)),
      });
    case 'declareReduction':
      return void cx.resolution.reductions.push({ syntax: statement, scope: cx.scope.local });
    case 'declareVariant':
      return void cx.resolution.variants.push({ syntax: statement, scope: cx.scope.local });
    case 'declareTarget':
      return void cx.scope.local.pending.push(() =>
        statement.items.forEach((item) => putOnDevice(cx, item)),
      );
    case 'implicit':
      return declareImplicit(cx, statement);
    case 'implicitNone':
      cx.scope.local.implicitNone = true;
      return;
    case 'interface':
      return declareInterface(cx, statement);
    case 'procedure':
      return declareProcedures(cx, statement);
    case 'access':
      return declareAccess(cx, statement);
    case 'use':
    case 'useOmpLib':
    case 'import':
    case 'implicitNoneExternal':
    case 'bind':
    case 'format':
    case 'entry':
    case 'threadprivate':
      return;
  }
}

/** VOLATILE does not hide a variable of a host or a module. Yields whether the name is one. */
function makeOuterVolatile({ scope }: Context, { name }: ast.Name): boolean {
  const entity = scope.find(name);
  if (!entity || entity.owner === scope.local) return false;
  scope.local.pending.push(() => {
    const final = scope.find(name)!;
    final.volatile = true;
    if (final.variable) final.variable.volatile = true;
  });
  return true;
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

function addFormat({ unit }: Context, statement: ast.FormatStatement): void {
  const { label, text, expressions = [], at } = statement;
  if (!label) invalid(at, 'a FORMAT statement needs a label');
  unit.formats.set(label.value, statement);
  requireValidFormat(text, at, expressions.length);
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
  const known = unit.find(name.name);
  if (cx.scope !== unit || known?.dimensions || known?.indirection || known?.interface)
    return false;
  if (unit.mayLack(name.name) && !unit.entities.has(name.name)) return false;
  if (!dummies.every((dummy) => dummy.kind === 'name')) return false;
  if (dummies.some((dummy) => unit.find(dummy.name)?.constant)) return false;
  if (unit.associated.has(name.name)) return false;
  const entity = unit.declare(name);
  if (entity.dummy || entity.isResult || entity.common !== undefined || !isVariable(entity))
    return false;
  entity.statementFunction = { dummies, value: statement.value };
  unit.definitions.add(statement);
  return true;
}

/** A block that any unit makes THREADPRIVATE must be so in all, which is known only at the end. */
function checkSharedBlocks({ resolution, unit }: Context, directives: ast.ThreadPrivate[]): void {
  const items = directives.flatMap((it) => it.items).filter(({ kind }) => kind === 'commonName');
  for (const [name, [{ at }]] of unit.commonBlocks) {
    if (items.some((item) => item.name === name)) continue;
    resolution.afterDeclarations.push(() => {
      if (resolution.commonBlocks.get(name)?.lifetime !== 'thread') return;
      const message = `COMMON /${name}/ is THREADPRIVATE in another program unit, but not in this one`;
      const help = `add THREADPRIVATE(/${name}/) here too: a compiler gives this unit other storage, or will not link it`;
      resolution.reporter.reportToCheck('data-scope', at, message, { help });
    });
  }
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

/** What is no variable of this scope is a procedure, which needs nothing to run on the host. */
function putOnDevice({ scope, unit }: Context, item: ast.OmpLocator): void {
  const name = item.kind === 'commonName' ? undefined : baseName(item);
  const entities =
    item.kind === 'commonName' ? unit.membersOf(item) : [name && scope.find(name.name)];
  for (const entity of entities) if (entity) entity.isOnDevice = true;
}
