/** The common library: clocks, dates, the command line, the environment and random numbers. */

import {
  add,
  assign,
  binary,
  compare,
  constant,
  convert,
  evaluate,
  int,
  math,
  multiply,
  not,
  numberOf,
  or,
  read,
  select,
  sign,
  subtract,
  when,
  whole,
} from '../build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import { RANDOM_SEED_SIZE, TimeText } from '../../program/services.js';
import { isArray } from '../../typed/expressions.js';
import { huge } from '../../typed/constants.js';
import { DOUBLE, INTEGER, INTEGER8, REAL, type Type } from '../../typed/types.js';
import { arrayOf, forEachElement, packed } from '../core/arrays.js';
import { assignElements } from '../core/assignment.js';
import { isContiguous, type Designated } from '../core/instances.js';
import { literalSpan, newText, storedText } from '../core/text.js';
import { convertNumber, integer, scalar, type Scalar, type Value } from '../core/values.js';
import type {
  FunctionLowering,
  FunctionTable,
  Invocation,
  SubroutineLowering,
  SubroutineTable,
} from './invocation.js';

/** The numbers that `calendarField` takes. */
const Field = {
  year: 1,
  month: 2,
  day: 3,
  zone: 4,
  hour: 5,
  minute: 6,
  second: 7,
  millisecond: 8,
  weekday: 9,
  yearday: 10,
};

const CTIME_LENGTH = 24;
const SECONDS_IN_DAY = 86_400;
/** What a shell reports of a process that SIGABRT ended. */
const ABORT_STATUS = 134;

const f64 = (value: number) => constant('f64', value);
const double = (code: Expression) => scalar(DOUBLE, code);
const single = (code: Expression) => scalar(REAL, convert('f32', code));

function now(call: Invocation): Expression {
  return call.once(call.service('epochMilliseconds'));
}

function fields(
  call: Invocation,
  moment: Expression,
  numbers: number[],
  local = true,
): Expression[] {
  return numbers.map((n) => call.service('calendarField', moment, int(Number(local)), int(n)));
}

/** An argument in seconds since 1970, as milliseconds. */
function moment(call: Invocation): Expression {
  return call.once(multiply(convert('f64', call.scalar(0).code), f64(1000)));
}

function timeString(call: Invocation, when: Expression): Value {
  const result = newText(call.cx, int(CTIME_LENGTH), call.site);
  call.emitService('timeText', result, when, int(TimeText.ctime));
  return storedText(result);
}

function writingTime(layout: number): SubroutineLowering {
  return (call) => call.emitService('timeText', call.storage(0), now(call), int(layout));
}

/** ETIME counts from the start, and DTIME from its last call. All of it is user time. */
function elapsed(call: Invocation): Scalar {
  const { lowering, frame } = call.cx;
  let seconds = call.once(call.service('cpuSeconds'));
  if (call.name === 'DTIME') {
    const origin = (lowering.dtimeOrigin ??= {
      ...frame.temporary('f64'),
      ...lowering.allot({ size: 8, lifetime: 'thread', initialValues: [], at: call.at }),
      visible: true,
    });
    const total = seconds;
    seconds = call.once(subtract(total, read(origin)));
    frame.emit(assign(whole(origin), total));
  }
  call.defineElements(0, [double(seconds), double(f64(0))]);
  return single(seconds);
}

function secondsSince(call: Invocation): Scalar {
  const [hour, minute, second, millisecond] = fields(call, now(call), [
    Field.hour,
    Field.minute,
    Field.second,
    Field.millisecond,
  ]);
  const whole = [hour, minute, second].reduce((high, low) => add(multiply(high, int(60)), low));
  const today = single(
    add(convert('f64', whole), binary('divide', convert('f64', millisecond), f64(1000))),
  );
  const since = call.once(subtract(today.code, convert('f32', call.scalar(0).code)));
  return single(select(sign('lt', since), add(since, constant('f32', SECONDS_IN_DAY)), since));
}

/** As in gfortran, the clock counts nanoseconds if every argument has 8 bytes, else milliseconds. */
function systemClock(call: Invocation): void {
  // gfortran has no clock for integers that would wrap within a minute.
  if ([0, 1, 2].some((i) => call.has(i) && call.node(i).type.kind < 4)) {
    const least = call.has(0) ? -Number(huge(call.node(0).type)) : 0;
    return [least, 0, 0].forEach((value, i) => call.define(i, double(f64(value))));
  }
  const wide = [0, 1, 2].every((i) => !call.has(i) || call.node(i).type.kind === 8);
  const rate = wide ? 1e9 : 1e3;
  const ticks = multiply(call.service('wallSeconds'), f64(rate));
  call.define(0, double(wide ? ticks : math('fmod', 'f64', ticks, f64(2 ** 31))));
  call.define(1, double(f64(rate)));
  call.define(2, scalar(INTEGER8, constant('i64', 2n ** (wide ? 63n : 31n) - 1n)));
}

function dateAndTime(call: Invocation): void {
  const when = now(call);
  [TimeText.date, TimeText.time, TimeText.zone].forEach((layout, i) => {
    call.ifPresent(i, () => call.emitService('timeText', call.storage(i), when, int(layout)));
  });
  call.ifPresent(3, () =>
    call.defineElements(3, fields(call, when, [1, 2, 3, 4, 5, 6, 7, 8]).map(integer)),
  );
}

/** With three arguments it is DEC's, which gives a year of two digits. */
function integerDate(call: Invocation): void {
  const [day, month, year] = fields(call, now(call), [Field.day, Field.month, Field.year]);
  if (call.count === 1) call.defineElements(0, [day, month, year].map(integer));
  else
    [month, day, binary('remainder', year, int(100))].forEach((value, i) =>
      call.define(i, integer(value)),
    );
}

function brokenDownTime(local: boolean): SubroutineLowering {
  return (call) => {
    const order = [
      Field.second,
      Field.minute,
      Field.hour,
      Field.day,
      Field.month,
      Field.year,
      Field.weekday,
      Field.yearday,
    ];
    const origins = [0, 0, 0, 0, 1, 1900, 0, 0];
    const values = fields(call, moment(call), order, local).map((value, i) =>
      subtract(value, int(origins[i])),
    );
    call.defineElements(1, [...values, int(0)].map(integer));
  };
}

/** Defines the VALUE, LENGTH and STATUS arguments from a service that yields a length or -1. */
function fetching(
  missingStatus: number,
  fetch: (call: Invocation, to: Span) => Expression,
): SubroutineLowering {
  return (call) => {
    const to = call.has(1) ? call.storage(1) : newText(call.cx, int(0), call.site);
    const length = call.once(fetch(call, to));
    const cut = call.has(1) ? select(compare('gt', length, to.length), int(-1), int(0)) : int(0);
    call.define(2, integer(binary('max', length, int(0))));
    call.define(3, integer(select(sign('lt', length), int(missingStatus), cut)));
  };
}

function randomNumber(call: Invocation): void {
  const target = call.target(0);
  const fill = (part: Designated) =>
    call.emitService('randomNumber', call.storage(0, part), int(target.type.size));
  if (isContiguous(target)) fill(target);
  else forEachElement(call.cx, target, fill);
}

function randomSeed(call: Invocation): void {
  const { cx, site } = call;
  call.define(0, integer(int(RANDOM_SEED_SIZE)));
  call.ifPresent(1, () => {
    const seed = isArray(call.node(1)) ? packed(cx, call.array(1), site) : call.variable(1);
    call.emitService('randomSeedPut', call.storage(1, seed));
  });
  call.ifPresent(2, () => {
    const target = call.target(2);
    const seed = packed(cx, arrayOf(target), site);
    call.emitService('randomSeedGet', call.storage(2, seed));
    if (seed !== target) assignElements(cx, target, arrayOf(seed), call.at);
  });
  const hasArgument = [0, 1, 2].map((i) => call.isPresent(i)).reduce(or);
  if (!numberOf(hasArgument))
    cx.frame.provided(not(hasArgument), () => call.emitService('randomSeedReset'));
}

/** That of gfortran's repeatable sequence. */
const REPEATABLE_SEED = Int32Array.of(
  516270050,
  1116796470,
  991196510,
  1009093791,
  1160984978,
  638108604,
  157974310,
  784440478,
);

function randomInit(call: Invocation): void {
  const { cx } = call;
  const seed = literalSpan(cx, String.fromCharCode(...new Uint8Array(REPEATABLE_SEED.buffer)));
  const [repeat, vary] = [call.service('randomSeedPut', seed), call.service('randomSeedReset')];
  cx.frame.emit(when(call.integer(0), [evaluate(repeat)], [evaluate(vary)]));
}

function scaled(
  clock: 'epochMilliseconds' | 'cpuSeconds',
  factor: number,
  type: Type,
): FunctionLowering {
  return (call) => convertNumber(double(multiply(call.service(clock), f64(factor))), type);
}

export const LIBRARY_FUNCTIONS: FunctionTable = {
  ETIME: elapsed,
  DTIME: elapsed,
  SECOND: (call) => single(call.service('cpuSeconds')),
  SECNDS: secondsSince,
  TIME: scaled('epochMilliseconds', 1e-3, INTEGER),
  TIME8: scaled('epochMilliseconds', 1e-3, INTEGER8),
  MCLOCK: scaled('cpuSeconds', 1e6, INTEGER),
  MCLOCK8: scaled('cpuSeconds', 1e6, INTEGER8),
  FDATE: (call) => timeString(call, now(call)),
  CTIME: (call) => timeString(call, moment(call)),
  IARGC: (call) => integer(call.service('argumentCount')),
  RAND: (call) => single(call.service('rand', call.integer(0, 0))),
  IRAND: (call) => integer(call.service('irand', call.integer(0, 0))),
};

export const LIBRARY_SUBROUTINES: SubroutineTable = {
  CPU_TIME: (call) => call.define(0, double(call.service('cpuSeconds'))),
  SECOND: (call) => call.define(0, double(call.service('cpuSeconds'))),
  ETIME: (call) => call.define(1, elapsed(call)),
  DTIME: (call) => call.define(1, elapsed(call)),
  SYSTEM_CLOCK: systemClock,
  DATE_AND_TIME: dateAndTime,
  FDATE: writingTime(TimeText.ctime),
  DATE: writingTime(TimeText.dayMonthYear),
  TIME: writingTime(TimeText.clock),
  CTIME: (call) => call.emitService('timeText', call.storage(1), moment(call), int(TimeText.ctime)),
  IDATE: integerDate,
  ITIME: (call) =>
    call.defineElements(
      0,
      fields(call, now(call), [Field.hour, Field.minute, Field.second]).map(integer),
    ),
  LTIME: brokenDownTime(true),
  GMTIME: brokenDownTime(false),
  SLEEP: (call) => call.emitService('sleep', convert('f64', call.scalar(0).code)),
  GETARG: (call) => call.emitService('argument', call.integer(0), call.storage(1)),
  GETENV: (call) => call.emitService('environment', call.span(0), call.storage(1)),
  GET_COMMAND_ARGUMENT: fetching(42, (call, to) => call.service('argument', call.integer(0), to)),
  GET_ENVIRONMENT_VARIABLE: fetching(1, (call, to) =>
    call.service('environment', call.span(0), to),
  ),
  EXIT: (call) => call.emitService('exit', call.integer(0, 0)),
  ABORT: (call) =>
    call.emitService(
      'stop',
      literalSpan(call.cx, 'Program'),
      literalSpan(call.cx, 'aborted.'),
      int(ABORT_STATUS),
    ),
  SRAND: (call) => call.emitService('srand', call.integer(0)),
  RANDOM_NUMBER: randomNumber,
  RANDOM_SEED: randomSeed,
  RANDOM_INIT: randomInit,
};
