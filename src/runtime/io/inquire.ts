/** The answers of INQUIRE. */

import type { FileStatus } from '../../host/host.js';
import type { Specifier, Statement } from './statement.js';
import type { Unit } from './unit.js';

type Answers = Partial<Record<Specifier, string | number | boolean>>;

const UNLIMITED_RECL = 2 ** 31 - 1;
const STREAM_RECL = -2;

const UNCONNECTED: Answers = {
  opened: false,
  number: -1,
  recl: -1,
  nextrec: 0,
  access: 'UNDEFINED',
  form: 'UNDEFINED',
  blank: 'UNDEFINED',
  position: 'UNDEFINED',
  action: 'UNDEFINED',
  delim: 'UNDEFINED',
  pad: 'UNDEFINED',
  decimal: 'UNDEFINED',
  round: 'UNDEFINED',
  sign: 'UNDEFINED',
  asynchronous: 'UNDEFINED',
  carriagecontrol: 'UNDEFINED',
  encoding: 'UNKNOWN',
  pending: false,
  sequential: 'UNKNOWN',
  direct: 'UNKNOWN',
  stream: 'UNKNOWN',
  formatted: 'UNKNOWN',
  unformatted: 'UNKNOWN',
  read: 'UNKNOWN',
  write: 'UNKNOWN',
  readwrite: 'UNKNOWN',
  convert: 'UNKNOWN',
};

function yesOrNo(condition: boolean): string {
  return condition ? 'YES' : 'NO';
}

function positionOf({ connection, channel }: Unit): string {
  if (connection.access === 'DIRECT') return 'UNDEFINED';
  const { position, size } = channel;
  if (position === (connection.position === 'APPEND' ? size : 0)) return connection.position;
  if (position === 0) return 'REWIND';
  return position === size && channel.device.seekable ? 'APPEND' : 'UNSPECIFIED';
}

function connectedAnswers(unit: Unit): Answers {
  const {
    name,
    access,
    form,
    action,
    blank = 'NULL',
    pad = 'YES',
    decimal = 'POINT',
    round = 'PROCESSOR_DEFINED',
    sign = 'PROCESSOR_DEFINED',
    encoding,
    asynchronous = 'NO',
    delim = 'NONE',
    recl,
    bigEndian,
  } = unit.connection;
  const ifFormatted = (mode: string): string => (form === 'FORMATTED' ? mode : 'UNDEFINED');
  return {
    exist: true,
    opened: true,
    number: unit.number,
    named: name !== undefined,
    name,
    access,
    form,
    action,
    recl: access === 'STREAM' ? STREAM_RECL : (recl ?? UNLIMITED_RECL),
    nextrec: access === 'DIRECT' ? unit.record : 0,
    pos: unit.channel.position + 1,
    size: unit.channel.size,
    position: positionOf(unit),
    blank: ifFormatted(blank),
    delim: ifFormatted(delim),
    pad: ifFormatted(pad),
    decimal: ifFormatted(decimal),
    round: ifFormatted(round),
    sign: ifFormatted(sign),
    encoding: ifFormatted(encoding === 'UTF-8' ? encoding : 'UNKNOWN'),
    asynchronous,
    carriagecontrol: ifFormatted(unit.connection.carriageControl ?? 'LIST'),
    pending: false,
    sequential: yesOrNo(access === 'SEQUENTIAL'),
    direct: yesOrNo(access === 'DIRECT'),
    stream: yesOrNo(access === 'STREAM'),
    formatted: yesOrNo(form === 'FORMATTED'),
    unformatted: yesOrNo(form === 'UNFORMATTED'),
    read: yesOrNo(action !== 'WRITE'),
    write: yesOrNo(action !== 'READ'),
    readwrite: yesOrNo(action === 'READWRITE'),
    convert: bigEndian ? 'BIG_ENDIAN' : 'LITTLE_ENDIAN',
  };
}

function answerAll(statement: Statement, answers: Answers): void {
  for (const [specifier, value] of Object.entries(answers)) {
    statement.answer(specifier as Specifier, value);
  }
}

export function inquireByUnit(statement: Statement, number: number, unit: Unit | undefined): void {
  if (unit !== undefined) return answerAll(statement, connectedAnswers(unit));
  answerAll(statement, { ...UNCONNECTED, exist: number >= 0, named: false, size: -1 });
}

/** For a file that no unit is connected to. */
export function inquireByFile(
  statement: Statement,
  name: string,
  status: FileStatus | undefined,
): void {
  const exist = status !== undefined;
  answerAll(statement, {
    ...UNCONNECTED,
    exist,
    named: true,
    name,
    size: status?.size ?? -1,
    read: yesOrNo(exist),
    write: yesOrNo(exist),
    readwrite: yesOrNo(exist),
  });
}
