/** The start of a READ or WRITE: checks it against the connection, and picks what carries it out. */

import type { RuntimeContext } from '../context.js';
import { Condition, Iostat } from './conditions.js';
import { withExpressions } from './format-expressions.js';
import { FormattedInput, FormattedOutput } from './formatted.js';
import type { Transfer } from './items.js';
import { ListInput } from './list-input.js';
import { ListOutput, NamelistOutput, UNDELIMITED } from './list-output.js';
import { NamelistInput } from './namelist-input.js';
import { wrongAction } from './positioning.js';
import { EditModes } from './real-output.js';
import { DirectFile, LineFile, seekDirectRecord } from './record-files.js';
import type { Statement } from './statement.js';
import { APOSTROPHE, COMMA, QUOTE } from './text.js';
import { UnformattedInput, UnformattedOutput } from './unformatted.js';
import type { Connection, ModeSettings, Unit } from './unit.js';

const DELIMITERS = { NONE: UNDELIMITED, APOSTROPHE, QUOTE };
const YES_OR_NO = ['YES', 'NO'] as const;
const ROUNDINGS = {
  UP: 'up',
  DOWN: 'down',
  ZERO: 'toward-zero',
  NEAREST: 'nearest',
  COMPATIBLE: 'ties-away',
  PROCESSOR_DEFINED: 'nearest',
} as const;
const NO_SETTINGS: ModeSettings = {};

function conflict(
  message: string,
  help: string,
  iostat: number = Iostat.optionConflict,
): Condition {
  return new Condition(iostat, message, { help });
}

export function formOf({ format, group }: Statement): Connection['form'] {
  return format === undefined && group === undefined ? 'UNFORMATTED' : 'FORMATTED';
}

function advances(statement: Statement): boolean {
  return statement.choice('advance', YES_OR_NO) !== 'NO';
}

function checkForm(statement: Statement, { form }: Connection): void {
  if (formOf(statement) === form) return;
  const message =
    form === 'FORMATTED'
      ? 'Missing format for FORMATTED data transfer'
      : statement.group === undefined
        ? 'Format present for UNFORMATTED data transfer'
        : "Namelist formatting for unit connected with FORM='UNFORMATTED'";
  throw conflict(message, `open the unit with FORM='${formOf(statement)}'`);
}

function checkPlace(place: number, bytesEach: number, what: string): void {
  if (place > 0 && Number.isSafeInteger(place * bytesEach)) return;
  const message = `${what} ${place > 0 ? 'too large' : 'must be positive'}`;
  throw new Condition(Iostat.badOption, message, {
    detail: `it is ${place}`,
    help: 'count from 1',
  });
}

/** Obeys REC= and POS=. */
function position(statement: Statement, unit: Unit): void {
  const { access, recl = 1 } = unit.connection;
  const rec = statement.number('rec');
  const pos = statement.number('pos');
  if (access === 'DIRECT') {
    if (rec === undefined) {
      const message = 'Direct access data transfer requires record number';
      throw conflict(message, 'add REC=', Iostat.missingOption);
    }
    checkPlace(rec, recl, 'Record number');
    unit.record = rec;
    seekDirectRecord(unit, recl, statement.verb === 'read');
  } else if (rec !== undefined) {
    const message = `Record number not allowed for ${access.toLowerCase()} access data transfer`;
    throw conflict(message, "open the unit with ACCESS='DIRECT' and RECL=");
  }
  if (pos === undefined) return;
  if (access !== 'STREAM') {
    const message = "POS=specifier not allowed, Try OPEN with ACCESS='stream'";
    throw conflict(message, 'remove POS=, or open the unit for stream access', Iostat.badOption);
  }
  checkPlace(pos, 1, 'POS=specifier');
  unit.moveTo(pos - 1);
}

function startFormatted(
  statement: Statement,
  context: RuntimeContext,
  connection = NO_SETTINGS,
): Transfer {
  const { record, format, group } = statement;
  const { memory } = context;
  const reading = statement.verb === 'read';
  const modes = new EditModes(context.settings.signZero);
  const own = statement.modes();
  const { blank, pad, delim, decimal, sign, round } = own ? { ...connection, ...own } : connection;
  modes.plus = sign === 'PLUS';
  if (decimal === 'COMMA') modes.point = COMMA;
  if (round !== undefined) modes.rounding = ROUNDINGS[round];
  if (format instanceof Condition) throw format;
  if (typeof format === 'object') {
    const edits = format.expressions > 0 ? withExpressions(format, statement) : format;
    if (!reading) return new FormattedOutput(memory, record, edits, modes, advances(statement));
    modes.blankIsZero = blank === 'ZERO';
    const input = new FormattedInput(memory, record, edits, modes, advances(statement));
    input.pads = pad !== 'NO';
    return input;
  }
  if (reading) {
    if (group === undefined) return new ListInput(memory, record, modes);
    return new NamelistInput(memory, record, modes, group);
  }
  if (group === undefined)
    return new ListOutput(memory, record, modes, DELIMITERS[delim ?? 'NONE']);
  const oneLine = statement.internal?.records === 1;
  return new NamelistOutput(memory, record, modes, DELIMITERS[delim ?? 'QUOTE'], group, oneLine);
}

export function startInternalTransfer(statement: Statement, context: RuntimeContext): Transfer {
  if (formOf(statement) === 'UNFORMATTED') {
    throw conflict(
      'Internal file cannot be accessed by UNFORMATTED data transfer',
      'give a format, or *',
    );
  }
  return startFormatted(statement, context);
}

export function startExternalTransfer(
  statement: Statement,
  context: RuntimeContext,
  unit: Unit,
): Transfer {
  const { connection } = unit;
  const reading = statement.verb === 'read';
  if (connection.action === (reading ? 'WRITE' : 'READ'))
    throw wrongAction(reading ? 'read' : 'write');
  checkForm(statement, connection);
  if (statement.choice('asynchronous', YES_OR_NO) === 'YES' && connection.asynchronous !== 'YES') {
    const message = "ASYNCHRONOUS transfer without ASYNCHRONOUS='YES' in OPEN";
    throw conflict(message, "open the unit with ASYNCHRONOUS='YES'");
  }
  statement.answer('id', 1);
  position(statement, unit);
  if (reading && unit.hasOpenRecord && connection.access === 'SEQUENTIAL') {
    const help = 'end the record with an advancing WRITE, or REWIND the unit';
    throw conflict('Cannot READ after a nonadvancing WRITE', help, Iostat.badOption);
  }
  if (!reading) unit.afterEndfile = false;
  if (connection.form === 'UNFORMATTED') {
    return new (reading ? UnformattedInput : UnformattedOutput)(context.memory, unit);
  }
  const { access, recl = 0 } = connection;
  const file = access === 'DIRECT' ? new DirectFile(unit, recl) : new LineFile(unit);
  statement.record.attach(file, context.settings.maxOutputBytes);
  return startFormatted(statement, context, connection);
}

/** Notes what the next statement on the unit needs to know of one that has ended well. */
export function noteEndOfTransfer(statement: Statement, unit: Unit): void {
  if (statement.verb === 'write' && unit.connection.access === 'SEQUENTIAL') {
    unit.hasOpenRecord = !advances(statement);
  }
}
