/** The signatures of the common library: clocks, the environment, files and random numbers. */

import { unsupported } from '../../diagnostics/reporter.js';
import { constant, textOf } from '../../typed/constants.js';
import { SCALAR } from '../../typed/expressions.js';
import { CHARACTER, DOUBLE, INTEGER, INTEGER8, REAL } from '../../typed/types.js';
import type { FunctionTable, SubroutineTable } from './reference.js';
import {
  definedElements,
  definedNumber,
  definedText,
  each,
  filled,
  flag,
  integer,
  of,
  real,
  taking,
  text,
  yielding,
  type Rule,
} from './rules.js';

const CTIME_TEXT = { type: CHARACTER, shape: SCALAR, length: 24 };
const STATUS = { 'STATUS?': definedNumber };
const FETCHED = { 'VALUE?': definedText, 'LENGTH?': definedNumber, ...STATUS };

const seed: Rule = (call, i) => {
  if (call.anyRank(i).op !== 'designator') call.array(i, ['integer']);
};

/** The one command that is carried out, though no shell is run for it. */
const SLEEP_COMMAND = /^\s*sleep\s+(\d+\.?\d*|\.\d+)s?\s*$/;

/** The command becomes the seconds for which it sleeps. */
const sleepCommand: Rule = (call, i) => {
  const seconds = SLEEP_COMMAND.exec(textOf(call.text(i)) ?? '')?.[1];
  if (seconds === undefined) {
    const help = 'ompf never runs a shell command for a program';
    unsupported(call.at, `running a command (${call.name})`, help);
  }
  call.args[i] = constant(DOUBLE, Number(seconds), call.at);
};

export const LIBRARY_FUNCTIONS: FunctionTable = {
  SYSTEM: yielding(INTEGER, { COMMAND: sleepCommand }),
  ...each('ETIME DTIME', yielding(REAL, { VALUES: definedElements(2) })),
  MALLOC: yielding(INTEGER8, { SIZE: integer }),
  SECOND: yielding(REAL),
  SECNDS: yielding(REAL, { X: real }),
  ...each('TIME MCLOCK IARGC GETPID', yielding(INTEGER)),
  ...each('TIME8 MCLOCK8', yielding(INTEGER8)),
  FDATE: yielding(CTIME_TEXT),
  CTIME: yielding(CTIME_TEXT, { TIME: integer }),
  RAND: yielding(REAL, { 'FLAG?': integer }),
  IRAND: yielding(INTEGER, { 'FLAG?': integer }),
  ACCESS: yielding(INTEGER, { NAME: text, MODE: text }),
  ...each('GETCWD HOSTNM', yielding(INTEGER, { C: definedText })),
  FGET: yielding(INTEGER, { C: definedText }),
  FGETC: yielding(INTEGER, { UNIT: integer, C: definedText }),
  FPUT: yielding(INTEGER, { C: text }),
  FPUTC: yielding(INTEGER, { UNIT: integer, C: text }),
  FTELL: yielding(INTEGER8, { UNIT: integer }),
  UNLINK: yielding(INTEGER, { PATH: text }),
};

export const LIBRARY_SUBROUTINES: SubroutineTable = {
  ...each('CPU_TIME SECOND', taking({ TIME: definedNumber })),
  ...each('ETIME DTIME', taking({ VALUES: definedElements(2), 'TIME?': definedNumber })),
  SYSTEM_CLOCK: taking(each('COUNT? COUNT_RATE? COUNT_MAX?', definedNumber)),
  DATE_AND_TIME: taking({
    ...each('DATE? TIME? ZONE?', definedText),
    'VALUES?': definedElements(8),
  }),
  ...each('FDATE DATE TIME', taking({ DATE: definedText })),
  CTIME: taking({ TIME: integer, RESULT: definedText }),
  IDATE: taking({
    VALUES: (call, i) => (call.count === 1 ? definedElements(3) : definedNumber)(call, i),
    ...each('DAY? YEAR?', definedNumber),
  }),
  ITIME: taking({ VALUES: definedElements(3) }),
  ...each('LTIME GMTIME', taking({ TIME: integer, VALUES: definedElements(9) })),
  SLEEP: taking({ SECONDS: of('integer', 'real') }),
  SYSTEM: taking({ COMMAND: sleepCommand, ...STATUS }),
  EXECUTE_COMMAND_LINE: taking({
    COMMAND: sleepCommand,
    'WAIT?': flag,
    ...each('EXITSTAT? CMDSTAT?', definedNumber),
    'CMDMSG?': definedText,
  }),
  GETARG: taking({ POS: integer, VALUE: definedText }),
  GETENV: taking({ NAME: text, VALUE: definedText }),
  GET_COMMAND_ARGUMENT: taking({ NUMBER: integer, ...FETCHED }),
  GET_ENVIRONMENT_VARIABLE: taking({ NAME: text, ...FETCHED, 'TRIM_NAME?': flag }),
  GET_COMMAND: taking({ 'COMMAND?': definedText, 'LENGTH?': definedNumber, ...STATUS }),
  GETLOG: taking({ C: definedText }),
  ...each('GETCWD HOSTNM', taking({ C: definedText, ...STATUS })),
  UNLINK: taking({ PATH: text, ...STATUS }),
  FGET: taking({ C: definedText, ...STATUS }),
  FGETC: taking({ UNIT: integer, C: definedText, ...STATUS }),
  FPUT: taking({ C: text, ...STATUS }),
  FPUTC: taking({ UNIT: integer, C: text, ...STATUS }),
  FTELL: taking({ UNIT: integer, OFFSET: definedNumber }),
  FSEEK: taking({ UNIT: integer, OFFSET: integer, WHENCE: integer, ...STATUS }),
  FLUSH: taking({ 'UNIT?': integer }),
  EXIT: taking({ 'STATUS?': integer }),
  FREE: taking({ PTR: integer }),
  ABORT: taking({}),
  SRAND: taking({ SEED: integer }),
  RANDOM_INIT: taking({ REPEATABLE: flag, IMAGE_DISTINCT: flag }),
  RANDOM_NUMBER: taking({ HARVEST: filled('real') }),
  RANDOM_SEED: taking({ 'SIZE?': definedNumber, 'PUT?': seed, 'GET?': filled('integer') }),
};
