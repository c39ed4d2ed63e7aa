/** Turns a condition that a statement does not handle into a diagnostic. */

import { Fault } from '../../diagnostics/fault.js';
import type { Condition } from './conditions.js';
import type { Statement } from './statement.js';
import { printable, quoted } from './text.js';
import type { Unit } from './unit.js';

const STREAM_NAMES = {
  stdin: 'standard input',
  stdout: 'standard output',
  stderr: 'standard error',
};

function describeFile({ connection: { endpoint, name } }: Unit): string {
  if (!('descriptor' in endpoint)) return STREAM_NAMES[endpoint.kind];
  return name === undefined ? 'a scratch file' : `file ${quoted(name)}`;
}

function describePlace({ verb, internal, locked, unit: number, transfer }: Statement): string[] {
  const action = verb.toUpperCase();
  if (internal !== undefined) {
    const record = internal.records > 1 ? [`record ${internal.record}`] : [];
    return [`${action} on an internal file`, ...record];
  }
  if (number === undefined) return [action];
  const place = [`${action} on unit ${number}`];
  const unit = locked?.slot.unit;
  if (unit === undefined) return place;
  place.push(describeFile(unit));
  const counted = unit.connection.access !== 'STREAM' && !unit.isTerminalOutput && unit.record > 0;
  if (counted && transfer !== undefined) place.push(`record ${unit.record}`);
  return place;
}

export function faultOf(statement: Statement, { message, advice }: Condition): Fault {
  const cause = printable(message).replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
  const detail = advice.detail === undefined ? '' : `: ${advice.detail}`;
  const place = [...describePlace(statement), statement.transfer?.describe?.() ?? []].flat();
  return new Fault('io', `${cause}${detail} (${place.join(', ')})`, {
    help: advice.help ?? 'add ERR= or IOSTAT= to the statement, for the program to deal with this',
  });
}
