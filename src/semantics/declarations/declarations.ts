/** Reads the specification statements of a unit into its entities. */

import { related, type Place } from '../../diagnostics/diagnostic.js';
import { checkFormat } from '../../runtime/io/format-parser.js';
import type * as ast from '../../syntax/ast.js';
import { int } from '../core/build.js';
import { describeEntity, isVariable, type DeclaredType, type Entity } from '../core/entities.js';
import { invalid, refuse, unsupported } from '../core/reporter.js';
import { baseName, isDeclaration, visitStatements } from '../core/syntax-walk.js';
import {
  CHARACTER,
  DOUBLE,
  DOUBLE_COMPLEX,
  INTEGER,
  INTEGER1,
  typeWithKind,
} from '../core/types.js';
import { convertValue, fitText, integer, literal } from '../core/values.js';
import {
  constantInteger,
  constantLength,
  constantValue,
  type UnitContext,
} from '../expressions/constants.js';
import { asText } from '../expressions/expressions.js';
import { OMP_CONSTANTS } from '../intrinsics/omp-lib.js';

const MAX_RANK = 15;

export function readDeclarations(cx: UnitContext): void {
  const { unit } = cx;
  const { reporter } = cx.compilation;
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
  const result = unit.entries.at(0)?.result;
  if (type && result) declaring(cx, result, () => giveType(result, resolveType(cx, type), type.at));
  for (const item of threadprivate.flatMap(({ items }) => items))
    reporter.guard(() => makeThreadprivate(cx, item));
}

function mayFollowExecutables({ kind }: ast.Declaration): boolean {
  return kind === 'format' || kind === 'data' || kind === 'entry' || kind === 'namelist';
}

function declare(cx: UnitContext, statement: ast.Declaration): void {
  const { unit } = cx;
  switch (statement.kind) {
    case 'type':
      for (const item of statement.entities)
        declaring(cx, unit.entity(item.name), () => declareTyped(cx, statement, item));
      return;
    case 'dimension':
      for (const { name, dimensions } of statement.entities)
        declaring(cx, unit.entity(name), (entity) => giveDimensions(entity, dimensions, name.at));
      return;
    case 'common':
      for (const { name, entities } of statement.blocks) {
        for (const item of entities)
          declaring(cx, unit.entity(item.name), (entity) =>
            addToCommon(cx, name.name, entity, item),
          );
      }
      return;
    case 'equivalence':
      for (const set of statement.sets) unit.equivalences.push(set);
      return;
    case 'parameter':
      for (const { name, value } of statement.definitions)
        declaring(cx, unit.entity(name), (entity) => defineConstant(cx, entity, value));
      return;
    case 'implicit':
      return declareImplicit(cx, statement);
    case 'implicitNone':
      unit.implicitNone = true;
      return;
    case 'save':
      unit.savesAll ||= statement.items.length === 0;
      for (const item of statement.items)
        if (item.kind === 'name') save(unit.entity(item), item.at);
      return;
    case 'external':
    case 'intrinsic':
    case 'volatile':
    case 'intent':
      for (const name of statement.names) giveAttribute(unit.entity(name), statement, name.at);
      return;
    case 'data':
      for (const set of statement.sets) addData(cx, set);
      return;
    case 'namelist':
      for (const { name, members } of statement.groups) {
        const group = unit.entity(name);
        group.namelist = (group.namelist ?? []).concat(members);
      }
      return;
    case 'useOmpLib':
      return useOmpLib(cx, statement.at);
    case 'format':
      return addFormat(cx, statement);
    case 'entry':
    case 'threadprivate':
      return;
  }
}

/** Declares something about an entity, and remembers if that is refused. */
function declaring(cx: UnitContext, entity: Entity, work: (entity: Entity) => void): void {
  const done = cx.compilation.reporter.guard(() => {
    work(entity);
    return true;
  });
  entity.shape = undefined;
  if (!done) entity.broken = true;
}

function resolveType(cx: UnitContext, spec: ast.TypeSpec, length = spec.length): DeclaredType {
  const { base, kindParameter, at } = spec;
  if (base === 'doublePrecision') return { type: DOUBLE };
  if (base === 'doubleComplex') return { type: DOUBLE_COMPLEX };
  if (base === 'byte') return { type: INTEGER1 };
  const kind = kindParameter && constantInteger(cx, kindParameter, 'a kind');
  if (base === 'character') return { type: typeWithKind(base, kind ?? 1, at), length };
  if (!length) return { type: typeWithKind(base, kind ?? 4, at) };
  if (length.kind === 'star') invalid(length.at, 'only a CHARACTER length can be *');
  const bytes = constantInteger(cx, length, 'a length');
  return { type: typeWithKind(base, base === 'complex' ? bytes / 2 : bytes, at) };
}

function declareTyped(
  cx: UnitContext,
  { type, attributes }: ast.TypeStatement,
  item: ast.Entity,
): void {
  const { name, initial, data } = item;
  const entity = cx.unit.entity(name);
  const shared = attributes.find((attribute) => attribute.kind === 'dimension');
  giveDimensions(entity, item.dimensions ?? shared?.dimensions, name.at);
  giveType(entity, resolveType(cx, type, item.length), name.at);
  for (const attribute of attributes) giveAttribute(entity, attribute, name.at);
  if (attributes.some(({ kind }) => kind === 'parameter')) {
    defineConstant(
      cx,
      entity,
      initial ?? invalid(name.at, `the named constant ${name.name} needs a value`),
    );
  } else if (initial) {
    save(entity, name.at);
    cx.unit.initialValues.push({ name, value: initial });
  } else if (data) {
    addData(cx, { objects: [name], values: data });
  }
}

function giveType(entity: Entity, declared: DeclaredType, at: Place): void {
  // Old programs declare again what an included omp_lib.h has declared.
  if (entity.declared && !(entity.name in OMP_CONSTANTS)) {
    refuse('syntax', at, `${entity.name} is given a type twice`, {
      related: [related(entity.at, 'first declared here')],
    });
  }
  const { constant } = entity;
  if (constant?.kind === 'scalar' && constant.type !== declared.type) {
    invalid(at, `the type of ${entity.name} must be declared before its PARAMETER statement`);
  }
  entity.declared = declared;
  entity.at = at;
}

function giveDimensions(entity: Entity, dimensions: ast.Dimension[] | undefined, at: Place): void {
  if (!dimensions) return;
  if (entity.dimensions) invalid(at, `${entity.name} is given dimensions twice`);
  if (!isVariable(entity))
    invalid(at, `${entity.name} is ${describeEntity(entity)}, and cannot be an array`);
  entity.dimensions = dimensions;
  entity.at = at;
  if (entity.isResult) unsupported(at, 'array syntax (a function whose result is an array)');
  if (dimensions.length > MAX_RANK)
    refuse('limit', at, `an array may have at most ${MAX_RANK} dimensions`);
  const star = dimensions.slice(0, -1).find(({ upper }) => upper.kind === 'star');
  if (star) invalid(star.upper.at, 'only the last bound of an array can be *');
}

function giveAttribute(
  entity: Entity,
  attribute: ast.Attribute | ast.AttributeStatement | ast.IntentStatement,
  at: Place,
): void {
  switch (attribute.kind) {
    case 'save':
      return save(entity, at);
    case 'external':
    case 'intrinsic':
      if (entity.dimensions || entity.constant || entity.common !== undefined) {
        invalid(at, `${entity.name} is ${describeEntity(entity)}, and cannot be a procedure`);
      }
      if (!entity.isResult) entity.procedure = attribute.kind;
      return;
    case 'intent':
      if (!entity.dummy)
        invalid(at, `${entity.name} is not a dummy argument, so it cannot have an INTENT`);
      entity.intent = attribute.intent;
      return;
    case 'volatile':
      entity.volatile = true;
      return;
    case 'parameter':
    case 'dimension':
      return;
  }
}

/** Refuses an entity that has no storage of its own. */
export function requireStorage(entity: Entity, at: Place, purpose: string): void {
  if (!isVariable(entity) || entity.dummy || entity.isResult) {
    invalid(at, `${entity.name} is ${describeEntity(entity)}, and cannot be ${purpose}`);
  }
}

function save(entity: Entity, at: Place): void {
  requireStorage(entity, at, 'saved or given an initial value');
  entity.saved = true;
}

function addToCommon(
  { unit }: UnitContext,
  block: string,
  entity: Entity,
  { name, dimensions }: ast.Entity,
): void {
  requireStorage(entity, name.at, 'in COMMON');
  if (entity.common !== undefined) invalid(name.at, `${name.name} is already in COMMON`);
  giveDimensions(entity, dimensions, name.at);
  entity.common = block;
  const members = unit.commonBlocks.get(block);
  if (members) members.push(entity);
  else unit.commonBlocks.set(block, [entity]);
}

function defineConstant(cx: UnitContext, entity: Entity, node: ast.Expression): void {
  const { name } = entity;
  if (entity.dimensions)
    unsupported(
      node.at,
      `array syntax (the constant array ${name})`,
      'give it its values with DATA',
    );
  if (entity.common !== undefined)
    invalid(node.at, `${name} is in COMMON, and cannot be a named constant`);
  if (!(name in OMP_CONSTANTS))
    requireStorage(entity, node.at, entity.constant ? 'defined again' : 'a named constant');
  const value = constantValue(cx, node, `the value of ${name}`);
  const { type } = cx.unit.typeOf(entity);
  if (type !== CHARACTER) {
    entity.constant = convertValue(value, type, node.at);
    return;
  }
  const text = asText(value, node, `the value of ${name}`);
  const length = constantLength(cx, entity);
  entity.constant =
    text.form === 'literal' && length !== undefined ? literal(fitText(text.value, length)) : text;
}

function declareImplicit(cx: UnitContext, { rules }: ast.ImplicitStatement): void {
  const { implicitTypes } = cx.unit;
  for (const rule of rules) {
    const type = resolveType(cx, rule.type);
    for (const { first, last, at } of rule.letters) {
      for (let code = first.charCodeAt(0); code <= last.charCodeAt(0); code++) {
        const letter = String.fromCharCode(code);
        if (implicitTypes.has(letter))
          cx.compilation.reporter.report('syntax', at, 'a letter is given an implicit type twice');
        implicitTypes.set(letter, type);
      }
    }
  }
}

function addData(cx: UnitContext, set: ast.DataStatement['sets'][number]): void {
  const saveAll = (items: ast.ListItem[]): void => {
    for (const item of items) {
      if (item.kind === 'impliedDo') saveAll(item.items);
      else
        save(
          cx.unit.entity(
            baseName(item) ?? invalid(item.at, 'DATA can only give values to variables'),
          ),
          item.at,
        );
    }
  };
  saveAll(set.objects);
  cx.unit.data.push(set);
}

function useOmpLib({ unit }: UnitContext, at: Place): void {
  unit.usesOmpLib = true;
  for (const [name, value] of Object.entries(OMP_CONSTANTS)) {
    Object.assign(unit.entity({ name, at }), {
      declared: { type: INTEGER },
      constant: integer(int(value)),
    });
  }
}

function addFormat({ unit }: UnitContext, { label, text, at }: ast.FormatStatement): void {
  if (!label) invalid(at, 'a FORMAT statement needs a label');
  unit.formats.set(label.value, text);
  requireValidFormat(text, at);
}

export function requireValidFormat(text: string, at: Place): void {
  const mistake = checkFormat(text);
  if (!mistake) return;
  if (mistake.extension) unsupported(at, mistake.extension);
  const rest = text.slice(mistake.offset, mistake.offset + 12);
  refuse(
    'syntax',
    at,
    `this format is wrong: ${mistake.message}`,
    rest.trim() === '' ? undefined : { label: `from ${rest}` },
  );
}

function noteAssignedLabel({ unit }: UnitContext, { variable, target }: ast.AssignLabel): void {
  const labels = unit.assignedLabels.get(variable.name) ?? new Set();
  unit.assignedLabels.set(variable.name, labels.add(target.value));
}

/** Before the executable statements, `F(X) = ...` defines a function unless F is an array. */
function defineStatementFunction({ unit }: UnitContext, statement: ast.Statement): boolean {
  if (statement.kind !== 'assignment' || statement.target.kind !== 'apply') return false;
  const { name, arguments: dummies } = statement.target;
  const entity = unit.entity(name);
  if (
    entity.dimensions ||
    entity.dummy ||
    entity.isResult ||
    entity.common !== undefined ||
    !isVariable(entity)
  )
    return false;
  if (!dummies.every((dummy) => dummy.kind === 'name')) return false;
  if (dummies.some((dummy) => unit.entities.get(dummy.name)?.constant)) return false;
  entity.statementFunction = { dummies, value: statement.value };
  unit.definitions.add(statement);
  return true;
}

function makeThreadprivate({ compilation, unit }: UnitContext, item: ast.OmpListItem): void {
  const { name, at } = item;
  if (item.kind === 'commonName') {
    unit.membersOf(item);
    compilation.threadprivateBlocks.add(name);
    return;
  }
  const entity = unit.entity(item);
  requireStorage(entity, at, 'THREADPRIVATE');
  if (entity.common !== undefined) {
    refuse('data-scope', at, `${name} is in COMMON, so it cannot be THREADPRIVATE on its own`, {
      help: `write THREADPRIVATE(/${entity.common}/)`,
    });
  }
  entity.threadprivate = true;
}
