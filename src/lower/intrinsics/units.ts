/** The library routines that act on a unit. Each is an I/O statement of its own. */

import { convert, constant, int, read, select, subtract, whole } from '../build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import { Handles, IO_SPECIFIERS, IO_VERBS } from '../../program/io.js';
import { INTEGER8 } from '../../typed/types.js';
import { characterCode } from '../core/text.js';
import { integer, scalar, type Scalar } from '../core/values.js';
import type { FunctionTable, Invocation, SubroutineTable } from './invocation.js';

type Specifier = (typeof IO_SPECIFIERS)[number];

interface Request {
  numbers: Partial<Record<Specifier, Expression>>;
  results?: Partial<Record<Specifier, Span>>;
}

const [STANDARD_INPUT, STANDARD_OUTPUT] = [int(5), int(6)];

/** Emits the statement, and yields 0 or, if it is `handled` and fails, -1. */
function perform(
  call: Invocation,
  verb: (typeof IO_VERBS)[number],
  { numbers, results = {} }: Request,
  handled = true,
): Expression {
  const indexOf = (name: string) => int(IO_SPECIFIERS.indexOf(name as Specifier));
  const values = Object.entries(numbers).map(([name, value]) => [
    indexOf(name),
    call.once(convert('f64', value)),
  ]);
  call.emitService(
    'ioBegin',
    int(IO_VERBS.indexOf(verb)),
    int(handled ? Handles.error | Handles.end : 0),
  );
  for (const pair of values) call.emitService('ioNumber', ...pair);
  for (const [name, span] of Object.entries(results))
    call.emitService('ioResult', indexOf(name), span);
  call.emitService('ioStart');
  return select(call.once(call.service('ioEnd')), int(-1), int(0));
}

/** The character is argument `i`. */
function get(call: Invocation, unit: Expression, i: number): Expression {
  return perform(call, 'bytes', { numbers: { unit }, results: { byte: call.storage(i) } });
}

function put(call: Invocation, unit: Expression, i: number): Expression {
  const byte = characterCode(call.cx, call.text(i), call.site);
  return perform(call, 'bytes', { numbers: { unit, byte } });
}

/** The offset in the file, or -1 if the unit is not connected. */
function tell(call: Invocation): Scalar {
  const position = call.cx.frame.store(constant('i64', 0));
  const pos = { start: whole(position), length: int(INTEGER8.size) };
  perform(call, 'inquire', { numbers: { unit: call.integer(0) }, results: { pos } });
  return scalar(INTEGER8, subtract(read(position), constant('i64', 1)));
}

export const UNIT_FUNCTIONS: FunctionTable = {
  FGET: (call) => integer(get(call, STANDARD_INPUT, 0)),
  FGETC: (call) => integer(get(call, call.integer(0), 1)),
  FPUT: (call) => integer(put(call, STANDARD_OUTPUT, 0)),
  FPUTC: (call) => integer(put(call, call.integer(0), 1)),
  FTELL: tell,
};

export const UNIT_SUBROUTINES: SubroutineTable = {
  FGET: (call) => call.define(1, integer(get(call, STANDARD_INPUT, 0))),
  FGETC: (call) => call.define(2, integer(get(call, call.integer(0), 1))),
  FPUT: (call) => call.define(1, integer(put(call, STANDARD_OUTPUT, 0))),
  FPUTC: (call) => call.define(2, integer(put(call, call.integer(0), 1))),
  FTELL: (call) => call.define(1, tell(call)),
  FSEEK(call) {
    const numbers = { unit: call.integer(0), pos: call.scalar(1).code, whence: call.integer(2) };
    call.define(3, integer(perform(call, 'bytes', { numbers })));
  },
  FLUSH: (call) =>
    void perform(call, 'flush', { numbers: call.has(0) ? { unit: call.integer(0) } : {} }, false),
};
