/** The signatures of the common library: clocks, the environment, files and random numbers. */

import { SCALAR } from '../../typed/expressions.js';
import { CHARACTER, INTEGER, INTEGER8, REAL } from '../../typed/types.js';
import { requireKnownSize } from '../core/conversions.js';
import type { FunctionTable, SubroutineTable } from './reference.js';
import {
  definedElements,
  definedNumber,
  definedText,
  each,
  filled,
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
  if (requireKnownSize(call.object(i)).op !== 'designator') call.wrongType(i, 'an array', 'not');
};

export const LIBRARY_FUNCTIONS: FunctionTable = {
  ...each('ETIME DTIME', yielding(REAL, { VALUES: definedElements(2) })),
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
  GETARG: taking({ POS: integer, VALUE: definedText }),
  GETENV: taking({ NAME: text, VALUE: definedText }),
  GET_COMMAND_ARGUMENT: taking({ NUMBER: integer, ...FETCHED }),
  GET_ENVIRONMENT_VARIABLE: taking({ NAME: text, ...FETCHED }),
  GET_COMMAND: taking({ 'COMMAND?': definedText, 'LENGTH?': definedNumber, ...STATUS }),
  GETLOG: taking({ C: definedText }),
  ...each('GETCWD HOSTNM', taking({ C: definedText, ...STATUS })),
  UNLINK: taking({ PATH: text, ...STATUS }),
  FLUSH: taking({ 'UNIT?': integer }),
  EXIT: taking({ 'STATUS?': integer }),
  ABORT: taking({}),
  SRAND: taking({ SEED: integer }),
  RANDOM_NUMBER: taking({ HARVEST: filled('real') }),
  RANDOM_SEED: taking({ 'SIZE?': definedNumber, 'PUT?': seed, 'GET?': filled('integer') }),
};
