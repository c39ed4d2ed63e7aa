/** REWIND, BACKSPACE and ENDFILE. On standard output and standard error they do nothing. */

import type { Channel } from './channel.js';
import { Condition, Iostat } from './conditions.js';
import { NEWLINE, RETURN } from './text.js';
import { backOverRecord } from './unformatted.js';
import type { Unit } from './unit.js';

function refuseDirect(unit: Unit, iostat: number, what: string): void {
  if (unit.connection.access !== 'DIRECT') return;
  throw new Condition(iostat, `Cannot ${what} a file opened for DIRECT access`, {
    help: 'choose the record with REC= instead',
  });
}

export function rewind(unit: Unit): void {
  refuseDirect(unit, Iostat.badOption, 'REWIND');
  if (unit.isTerminalOutput) return;
  unit.endOpenRecord();
  unit.moveTo(0);
}

/** Moves to the start of the line that the position is in, or that ends there. */
function backOverLine(channel: Channel): void {
  let endsWithNewline = channel.stepBack() === NEWLINE;
  while (channel.position > 0) {
    const byte = channel.stepBack();
    if (byte === NEWLINE || (byte === RETURN && !endsWithNewline)) return channel.consume(1);
    endsWithNewline = false;
  }
}

export function backspace(unit: Unit): void {
  refuseDirect(unit, Iostat.optionConflict, 'BACKSPACE');
  const { channel, connection } = unit;
  if (connection.access === 'STREAM' && connection.form === 'UNFORMATTED') {
    throw new Condition(Iostat.optionConflict, 'Cannot BACKSPACE an unformatted stream file', {
      help: 'choose the place with POS= instead',
    });
  }
  if (unit.afterEndfile) {
    unit.afterEndfile = false;
    return;
  }
  if (unit.isTerminalOutput) return;
  unit.endOpenRecord();
  if (channel.position === 0) return;
  if (connection.form === 'FORMATTED') backOverLine(channel);
  else backOverRecord(unit);
  if (unit.column === 0) unit.record--;
  unit.column = 0;
}

export function endfile(unit: Unit): void {
  refuseDirect(unit, Iostat.optionConflict, 'perform ENDFILE on');
  if (unit.isTerminalOutput) return;
  if (unit.afterEndfile) {
    throw new Condition(
      Iostat.optionConflict,
      'Cannot perform ENDFILE on a file already positioned after the EOF marker',
      { help: 'BACKSPACE or REWIND the unit first' },
    );
  }
  if (unit.connection.action === 'READ') throw wrongAction('write');
  unit.endOpenRecord();
  unit.channel.truncate();
  unit.column = 0;
  unit.afterEndfile = unit.connection.access === 'SEQUENTIAL';
}

export function wrongAction(verb: 'read' | 'write'): Condition {
  const message =
    verb === 'read'
      ? 'Cannot read from file opened for WRITE'
      : 'Cannot write to file opened for READ';
  return new Condition(Iostat.badAction, message, {
    help: "check the unit number, the ACTION= of its OPEN, and the file's permissions",
  });
}
