/** The specifiers of input and output statements: which each may have, and of what type. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { closestName } from '../../diagnostics/spelling.js';
import { integerConstant, textConstant, textOf } from '../../typed/constants.js';
import { isArray } from '../../typed/expressions.js';
import type { Declaration, Designator, Expression, Label, Specifier } from '../../typed/tree.js';
import { CHARACTER, PROCEDURE, typeName, type Base } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { asText, requireKnownSize } from '../core/conversions.js';
import { isVariable } from '../core/entities.js';
import { requireValidFormat } from '../core/formats.js';
import { baseName } from '../core/syntax-walk.js';
import { resolveDesignator, resolveTarget, wholeVariable } from '../expressions/designators.js';
import {
  resolveInteger,
  resolveNumber,
  resolveObject,
  resolveText,
} from '../expressions/expressions.js';
import { variableOf } from '../expressions/variables.js';

const EVERY = 'UNIT IOSTAT IOMSG ERR';
const TRANSFER = `${EVERY} FMT NML REC POS ADVANCE DECIMAL ROUND ASYNCHRONOUS ID`;
const CONNECTION = `${EVERY} FILE ACCESS FORM RECL BLANK POSITION ACTION DELIM PAD CONVERT NAME DECIMAL ROUND SIGN ENCODING ASYNCHRONOUS CARRIAGECONTROL`;

const ALLOWED: Record<ast.IoStatement['verb'], string> = {
  read: `${TRANSFER} END EOR SIZE BLANK PAD`,
  write: `${TRANSFER} DELIM SIGN`,
  open: `${CONNECTION} STATUS NEWUNIT READONLY DISPOSE`,
  close: `${EVERY} STATUS DISPOSE`,
  inquire: `${CONNECTION} EXIST OPENED NUMBER NAMED SEQUENTIAL DIRECT STREAM FORMATTED UNFORMATTED NEXTREC READ WRITE READWRITE POS SIZE ID PENDING`,
  rewind: EVERY,
  backspace: EVERY,
  endfile: EVERY,
  flush: EVERY,
  wait: `${EVERY} END EOR ID`,
};

const INTEGERS = new Set([
  'UNIT',
  'REC',
  'RECL',
  'POS',
  'SIZE',
  'NEWUNIT',
  'NUMBER',
  'NEXTREC',
  'ID',
]);
const LOGICALS = new Set(['EXIST', 'OPENED', 'NAMED', 'PENDING']);

export function checkSpecifiers(
  cx: Context,
  { verb, specifiers, items, at }: ast.IoStatement,
): void {
  const statement = verb.toUpperCase();
  const allowed = ALLOWED[verb].split(' ');
  const given = new Set<string>();
  for (const { keyword, at } of specifiers) {
    if (!allowed.includes(keyword)) {
      const meant = closestName(keyword, allowed);
      invalid(at, `${statement} has no specifier ${keyword}=`, meant && `did you mean ${meant}=?`);
    }
    if (given.has(keyword)) invalid(at, `${keyword}= is given twice`);
    given.add(keyword);
  }
  if (!given.has('UNIT') && !given.has('NEWUNIT') && !(verb === 'inquire' && given.has('FILE')))
    invalid(at, `this ${statement} needs a unit`);
  if (items.length > 0 && specifiers.some((specifier) => namelistOf(cx, specifier))) {
    invalid(items[0].at, `a ${statement} of a NAMELIST group has no list of its own`);
  }
}

export function labelIn({ keyword, value, at }: ast.IoSpecifier): Label {
  return value.kind === 'integer'
    ? Number(value.digits)
    : invalid(at, `${keyword}= needs a statement label`);
}

function expressionOf({ keyword, value }: ast.IoSpecifier): ast.Expression {
  return value.kind === 'star' ? invalid(value.at, `${keyword}= cannot be * here`) : value;
}

/** The variable of a specifier that the statement defines. */
export function definedVariable(cx: Context, specifier: ast.IoSpecifier, base: Base): Designator {
  const target = resolveTarget(cx, expressionOf(specifier));
  if (target.type.base === base && !isArray(target)) return target;
  const found = isArray(target) ? 'an array' : typeName(target.type);
  invalid(
    specifier.value.at,
    `the variable of ${specifier.keyword}= must be ${base.toUpperCase()}, and this is ${found}`,
  );
}

/** Yields undefined for a format whose statement could not be read. */
export function resolveSpecifier(
  cx: Context,
  { verb, characters, formatExpressions }: ast.IoStatement,
  specifier: ast.IoSpecifier,
): Specifier | undefined {
  const { value: node } = specifier;
  if (specifier.keyword === 'FMT' || specifier.keyword === 'NML')
    return resolveFormat(cx, specifier, formatExpressions?.length);
  const keyword = specifier.keyword === 'NAME' && verb === 'open' ? 'FILE' : specifier.keyword;
  if (keyword === 'UNIT' && characters) {
    const file = (verb === 'write' ? resolveTarget : resolveBuffer)(cx, expressionOf(specifier));
    return {
      kind: 'internalFile',
      file,
      characters: resolveInteger(cx, characters, 'the number of characters'),
    };
  }
  if (keyword === 'UNIT' && (verb === 'read' || verb === 'write')) {
    if (node.kind === 'star')
      return { kind: 'value', keyword, value: integerConstant(verb === 'read' ? 5 : 6, node.at) };
    const file = internalFile(cx, node);
    if (file) return { kind: 'internalFile', file };
  }
  const base = INTEGERS.has(keyword) ? 'integer' : LOGICALS.has(keyword) ? 'logical' : 'character';
  const isDefined =
    verb === 'inquire'
      ? !['UNIT', 'FILE', 'ID'].includes(keyword)
      : ['IOMSG', 'SIZE', 'NEWUNIT'].includes(keyword) || (keyword === 'ID' && verb !== 'wait');
  if (isDefined) return { kind: 'result', keyword, variable: definedVariable(cx, specifier, base) };
  const what = `${specifier.keyword}=`;
  const value = (base === 'character' ? resolveText : resolveNumber)(
    cx,
    expressionOf(specifier),
    what,
  );
  if (value.type.base === 'real')
    invalid(node.at, `${what} must be INTEGER, and this is ${typeName(value.type)}`);
  return { kind: 'value', keyword, value };
}

function resolveBuffer(cx: Context, node: ast.Expression): Designator {
  return (
    resolveDesignator(cx, node) ??
    invalid(node.at, 'DECODE reads from a variable, not from an expression')
  );
}

/** Those between `<` and `>` in the statement's format, if it has any. */
export function resolveFormatExpressions(
  cx: Context,
  { specifiers, formatExpressions }: ast.IoStatement,
): Specifier[] {
  const label = specifiers.find(
    ({ keyword, value }) => keyword === 'FMT' && value.kind === 'integer',
  );
  const nodes = label ? cx.unit.formats.get(labelIn(label))?.expressions : formatExpressions;
  const values = nodes?.map((node) => resolveInteger(cx, node, 'an expression in a format')) ?? [];
  return values.length > 0 ? [{ kind: 'formatExpressions', values }] : [];
}

function internalFile(cx: Context, node: ast.Expression): Designator | undefined {
  const name = baseName(node);
  const type = name && cx.unit.knownType(cx.scope.lookup(name))?.type;
  const file =
    type === CHARACTER || type?.base === 'derived' ? resolveDesignator(cx, node) : undefined;
  return file?.type === CHARACTER ? requireKnownSize(file) : undefined;
}

function namelistOf({ scope }: Context, { keyword, value }: ast.IoSpecifier) {
  const mayBeGroup = (keyword === 'FMT' || keyword === 'NML') && value.kind === 'name';
  return mayBeGroup ? scope.lookup(value).namelist : undefined;
}

function resolveFormat(
  cx: Context,
  specifier: ast.IoSpecifier,
  expressions = 0,
): Specifier | undefined {
  const { unit } = cx;
  const { keyword, value: node } = specifier;
  const members = namelistOf(cx, specifier);
  if (members && node.kind === 'name') return resolveNamelist(cx, node, members);
  if (keyword === 'NML') invalid(node.at, 'NML= needs the name of a NAMELIST group');
  if (node.kind === 'star') return { kind: 'listDirected' };
  const format = (value: Expression): Specifier => ({ kind: 'value', keyword, value });
  if (node.kind === 'integer') {
    const text = unit.formats.get(labelIn(specifier))?.text;
    if (text !== undefined) return format(textConstant(text, node.at));
    if (unit.mayHideLabel(labelIn(specifier))) return undefined;
    invalid(node.at, `${unit.name} has no FORMAT statement labelled ${node.digits}`);
  }
  if (node.kind === 'name' && unit.assignedLabels.has(node.name))
    return resolveAssignedFormat(cx, node);
  const value = resolveObject(cx, node);
  // Before there was CHARACTER, a format was kept as Hollerith data in an array of any type, from any element.
  const isElement = value.op === 'designator' && value.path.at(-1)?.kind === 'subscripts';
  if (isArray(value) || isElement) return format(value);
  const text = asText(value, 'a format');
  const fixed = textOf(text);
  if (fixed !== undefined) requireValidFormat(fixed, node.at, expressions);
  return format(text);
}

function resolveAssignedFormat(cx: Context, node: ast.Name): Specifier {
  const { name } = node;
  const formats = new Map<Label, string>();
  for (const label of cx.unit.assignedLabels.get(name) ?? []) {
    const format = cx.unit.formats.get(label);
    if (format?.expressions)
      unsupported(node.at, '<...> in an assigned format', 'give its label itself');
    if (format) formats.set(label, format.text);
  }
  const variable = resolveInteger(cx, node, 'an assigned format');
  return { kind: 'assignedFormat', variable, name, formats };
}

function resolveNamelist(cx: Context, group: ast.Name, names: ast.Name[]): Specifier {
  const { at } = group;
  const { name, owner } = cx.scope.lookup(group);
  const members = names.map((member) => {
    const entity = owner.lookup(member);
    if (!isVariable(entity))
      invalid(member.at, `${member.name} is not a variable, so it cannot be in a NAMELIST group`);
    const whole = wholeVariable(variableOf(cx, entity, at), at);
    requireTransferable(whole, member.at);
    requireEditable(whole.type, member.at);
    return requireKnownSize(whole);
  });
  return { kind: 'namelist', name, members };
}

/** Refuses what is more than its values: input and output cannot follow a pointer. */
export function requireTransferable(
  { type, polymorphic }: Pick<Declaration, 'type' | 'polymorphic'>,
  at: Place,
): void {
  const help = 'list its components instead';
  if (polymorphic) invalid(at, 'a polymorphic object cannot be read or written as a whole', help);
  if (type === PROCEDURE) invalid(at, 'a procedure cannot be read or written');
  if (type.base !== 'derived') return;
  for (const component of type.components) {
    const held = component.type === PROCEDURE ? 'pointer' : component.indirection;
    if (held) {
      const reason = `its component ${component.name} is ${held.toUpperCase()}`;
      invalid(at, `${typeName(type)} cannot be read or written as a whole, since ${reason}`, help);
    }
    requireTransferable(component, at);
  }
}

/** The maps of a UNION have no one list of values. */
export function requireEditable(type: Declaration['type'], at: Place): void {
  if (type.base !== 'derived') return;
  if (type.hasUnion)
    unsupported(
      at,
      'formatted transfer of all of a RECORD that has a UNION',
      'list its fields instead',
    );
  for (const component of type.components) requireEditable(component.type, at);
}
