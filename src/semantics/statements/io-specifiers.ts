/** The specifiers of input and output statements: which each may have, and how each is passed. */

import type { Expression } from '../../program/expressions.js';
import { IO_SPECIFIERS } from '../../program/io.js';
import type { Site } from '../../program/program.js';
import type { Label } from '../../program/statements.js';
import type * as ast from '../../syntax/ast.js';
import { compare, constant, convert, fail, int, jump, label, read, when } from '../core/build.js';
import type { Context } from '../core/context.js';
import { declaredUpper, elementSize, reachOfDatum, spanOfDatum } from '../core/data.js';
import { isVariable } from '../core/entities.js';
import { invalid, unsupported } from '../core/reporter.js';
import { closestName } from '../core/spelling.js';
import { baseName } from '../core/syntax-walk.js';
import { CHARACTER, typeName, type Base } from '../core/types.js';
import { requireValidFormat } from '../declarations/declarations.js';
import {
  designate,
  designateTarget,
  designateWhole,
  spanOfDesignated,
  type Designated,
} from '../expressions/designators.js';
import {
  asText,
  designatedValue,
  lower,
  lowerInteger,
  lowerNumber,
  lowerText,
} from '../expressions/expressions.js';
import { literalSpan, spanOfText } from '../expressions/text.js';
import { itemType } from './io.js';

const EVERY = 'UNIT IOSTAT IOMSG ERR';
const TRANSFER = `${EVERY} FMT NML REC POS ADVANCE`;
const CONNECTION = `${EVERY} FILE ACCESS FORM RECL BLANK POSITION ACTION DELIM PAD CONVERT NAME`;

const ALLOWED: Record<ast.IoStatement['verb'], string> = {
  read: `${TRANSFER} END EOR SIZE BLANK PAD`,
  write: `${TRANSFER} DELIM`,
  open: `${CONNECTION} STATUS NEWUNIT`,
  close: `${EVERY} STATUS`,
  inquire: `${CONNECTION} EXIST OPENED NUMBER NAMED SEQUENTIAL DIRECT STREAM FORMATTED UNFORMATTED NEXTREC READ WRITE READWRITE POS SIZE`,
  rewind: EVERY,
  backspace: EVERY,
  endfile: EVERY,
  flush: EVERY,
};

/** Those of later standards and of DEC Fortran. */
const LACKING = new Set(
  `DECIMAL ROUND SIGN ENCODING ASYNCHRONOUS ID PENDING CARRIAGECONTROL READONLY SHARED TYPE
   DISPOSE DISP RECORDTYPE RECORDSIZE BLOCKSIZE BUFFERED MAXREC ORGANIZATION`.split(/\s+/),
);

const INTEGERS = new Set(['UNIT', 'REC', 'RECL', 'POS', 'SIZE', 'NEWUNIT', 'NUMBER', 'NEXTREC']);
const LOGICALS = new Set(['EXIST', 'OPENED', 'NAMED']);

export function checkSpecifiers(
  cx: Context,
  { verb, specifiers, items, at }: ast.IoStatement,
): void {
  const statement = verb.toUpperCase();
  const allowed = ALLOWED[verb].split(' ');
  const given = new Set<string>();
  for (const { keyword, at } of specifiers) {
    if (LACKING.has(keyword)) unsupported(at, `${keyword}= in ${statement}`);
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

export function labelOf({ keyword, value, at }: ast.IoSpecifier): Label {
  return value.kind === 'integer'
    ? Number(value.digits)
    : invalid(at, `${keyword}= needs a statement label`);
}

export function expressionOf({ keyword, value }: ast.IoSpecifier): ast.Expression {
  return value.kind === 'star' ? invalid(value.at, `${keyword}= cannot be * here`) : value;
}

/** The variable of a specifier that the statement defines. */
export function variableOf(cx: Context, specifier: ast.IoSpecifier, base: Base): Designated {
  const target = designateTarget(cx, expressionOf(specifier));
  if (target.datum.type.base === base && !target.isArray) return target;
  const found = target.isArray ? 'an array' : typeName(target.datum.type);
  invalid(
    specifier.value.at,
    `the variable of ${specifier.keyword}= must be ${base.toUpperCase()}, and this is ${found}`,
  );
}

export function emitSpecifier(
  cx: Context,
  { verb }: ast.IoStatement,
  specifier: ast.IoSpecifier,
  at: Site,
): void {
  const { frame } = cx;
  const { keyword, value } = specifier;
  if (keyword === 'FMT' || keyword === 'NML') return emitFormat(cx, specifier, at);
  const index = specifierIndex(keyword === 'NAME' && verb === 'open' ? 'FILE' : keyword);
  if (keyword === 'UNIT' && (verb === 'read' || verb === 'write')) {
    if (value.kind === 'star')
      return frame.emitService('ioNumber', at, index, constant('f64', verb === 'read' ? 5 : 6));
    if (emitInternalFile(cx, value, at)) return;
  }
  const base = INTEGERS.has(keyword) ? 'integer' : LOGICALS.has(keyword) ? 'logical' : 'character';
  const isDefined =
    verb === 'inquire'
      ? keyword !== 'UNIT' && keyword !== 'FILE'
      : ['IOMSG', 'SIZE', 'NEWUNIT'].includes(keyword);
  if (isDefined) {
    frame.emitService(
      'ioResult',
      at,
      index,
      spanOfDesignated(cx, variableOf(cx, specifier, base), value.at),
    );
  } else if (base === 'character') {
    frame.emitService(
      'ioText',
      at,
      index,
      spanOfText(cx, lowerText(cx, expressionOf(specifier), `${keyword}=`), at),
    );
  } else {
    const { type, code } = lowerNumber(cx, expressionOf(specifier), `${keyword}=`);
    if (type.base !== 'integer')
      invalid(value.at, `${keyword}= must be INTEGER, and this is ${typeName(type)}`);
    frame.emitService('ioNumber', at, index, convert('f64', code));
  }
}

function specifierIndex(keyword: string): Expression {
  return int(IO_SPECIFIERS.findIndex((name) => name === keyword.toLowerCase()));
}

function emitInternalFile(cx: Context, node: ast.Expression, at: Site): boolean {
  const name = baseName(node);
  const file =
    name && cx.unit.knownType(cx.unit.entity(name))?.type === CHARACTER
      ? designate(cx, node)
      : undefined;
  if (!file) return false;
  const storage = file.isArray
    ? reachOfDatum(cx, file.datum, node.at)
    : spanOfDesignated(cx, file, node.at);
  cx.frame.emitService('ioInternal', at, storage, file.length ?? storage.length);
  return true;
}

function namelistOf(
  { unit }: Context,
  { keyword, value }: ast.IoSpecifier,
): ast.Name[] | undefined {
  return (keyword === 'FMT' || keyword === 'NML') && value.kind === 'name'
    ? unit.entity(value).namelist
    : undefined;
}

function emitFormat(cx: Context, specifier: ast.IoSpecifier, at: Site): void {
  const { frame, unit } = cx;
  const { keyword, value } = specifier;
  const members = namelistOf(cx, specifier);
  if (members && value.kind === 'name') return emitNamelist(cx, value, members, at);
  if (keyword === 'NML') invalid(value.at, 'NML= needs the name of a NAMELIST group');
  if (value.kind === 'star') return frame.emitService('ioListDirected', at);
  const index = specifierIndex('FMT');
  if (value.kind === 'integer') {
    const text = unit.formats.get(labelOf(specifier));
    if (text === undefined && unit.mayHideLabel(labelOf(specifier))) return;
    return frame.emitService(
      'ioText',
      at,
      index,
      literalSpan(
        cx,
        text ?? invalid(value.at, `${unit.name} has no FORMAT statement labelled ${value.digits}`),
      ),
    );
  }
  if (value.kind === 'name' && unit.assignedLabels.has(value.name))
    return emitAssignedFormat(cx, value, at);
  // Before there was CHARACTER, a format was kept as Hollerith data in an array of any type.
  const designated = designate(cx, value);
  if (designated?.isArray)
    return frame.emitService('ioText', at, index, reachOfDatum(cx, designated.datum, value.at));
  const text = asText(
    designated ? designatedValue(designated) : lower(cx, value),
    value,
    'a format',
  );
  if (text.form === 'literal') requireValidFormat(text.value, value.at);
  frame.emitService('ioText', at, index, spanOfText(cx, text, at));
}

function emitAssignedFormat(cx: Context, variable: ast.Name, at: Site): void {
  const { frame, unit } = cx;
  const held = frame.once(lowerInteger(cx, variable, 'an assigned format'));
  const done = frame.newLabel();
  for (const assigned of unit.assignedLabels.get(variable.name) ?? []) {
    const text = unit.formats.get(assigned);
    if (text === undefined) continue;
    const use = frame.collect(() =>
      frame.emitService('ioText', at, specifierIndex('FMT'), literalSpan(cx, text)),
    );
    frame.emit(when(compare('eq', held, int(assigned)), [...use, jump(done, at)]));
  }
  frame.emit(
    fail(
      'io',
      at,
      `${variable.name} does not hold the label of a FORMAT statement`,
      'give it one with ASSIGN',
    ),
  );
  frame.emit(label(done));
}

function emitNamelist(cx: Context, group: ast.Name, members: ast.Name[], at: Site): void {
  const { frame, unit } = cx;
  frame.emitService('ioNamelist', at, literalSpan(cx, group.name));
  for (const member of members) {
    const entity = unit.entity(member);
    if (!isVariable(entity))
      invalid(member.at, `${member.name} is not a variable, so it cannot be in a NAMELIST group`);
    const { datum } = designateWhole(cx, entity, group.at);
    frame.emitService(
      'ioMember',
      at,
      literalSpan(cx, member.name),
      spanOfDatum(cx, datum, group.at),
      itemType(datum.type),
      elementSize(datum),
    );
    for (const dimension of datum.variable.dimensions) {
      frame.emitService(
        'ioMemberDimension',
        at,
        read(dimension.lower),
        read(declaredUpper(datum, dimension, member.at)),
      );
    }
  }
}
