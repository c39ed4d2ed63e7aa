/** FSEEK, FGETC and FPUTC, which take a file for its bytes, whatever its records are. */

import { Condition, endOfFile, Iostat } from './conditions.js';
import { wrongAction } from './positioning.js';
import type { Statement } from './statement.js';
import type { Unit } from './unit.js';

export function accessBytes(statement: Statement, unit: Unit | undefined): void {
  if (unit === undefined)
    throw new Condition(Iostat.badUnit, 'Unattached unit', { help: 'OPEN the unit first' });
  const { channel, connection } = unit;
  const offset = statement.number('pos');
  const code = statement.number('byte');
  if (offset !== undefined) {
    const origins = [0, channel.position, channel.size];
    const position = origins[statement.number('whence') ?? 0] + offset;
    if (!(position >= 0)) throw new Condition(Iostat.badOption, 'Invalid argument');
    unit.moveTo(position);
  } else if (code !== undefined) {
    if (connection.action === 'READ') throw wrongAction('write');
    channel.write(Uint8Array.of(code), 0, 1);
  } else {
    const byte = connection.action === 'WRITE' ? -1 : channel.peek();
    statement.answer('byte', byte < 0 ? '' : String.fromCharCode(byte));
    if (byte < 0) throw endOfFile();
    channel.consume(1);
  }
}
