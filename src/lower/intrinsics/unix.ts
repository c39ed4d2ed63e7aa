/** The routines of the Unix library that ask about the process, or act on a file by its name. */

import { and, binary, compare, evaluate, fail, int, select, sign, when } from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { ProcessText } from '../../program/services.js';
import { literalSpan, newText } from '../core/text.js';
import { integer } from '../core/values.js';
import type { FunctionTable, Invocation, SubroutineTable } from './invocation.js';

/** The errno for a result that does not fit. */
const ERANGE = 34;

/** Each is both a function, and a subroutine with one more argument for the status. */
const WITH_STATUS: Record<string, (call: Invocation) => Expression> = {
  GETCWD: (call) => fetchText(call, ProcessText.folder, ERANGE),
  HOSTNM: (call) => fetchText(call, ProcessText.hostName, ERANGE),
  UNLINK: (call) => call.service('removeFile', call.span(0)),
  SYSTEM: sleep,
};

/** The signature has let no command through but `sleep`, and has left its seconds. */
function sleep(call: Invocation): Expression {
  call.emitService('sleep', call.scalar(0).code);
  return int(0);
}

function fetchText(call: Invocation, which: number, statusIfCut: number): Expression {
  const to = call.storage(0);
  return select(
    compare('gt', call.service('processText', to, int(which)), to.length),
    int(statusIfCut),
    int(0),
  );
}

function getCommand(call: Invocation): void {
  const to = call.has(0) ? call.storage(0) : newText(call.cx, int(0), call.site);
  const length = call.once(call.service('processText', to, int(ProcessText.command)));
  call.define(1, integer(length));
  call.define(
    2,
    integer(call.has(0) ? binary('subtract', int(0), compare('gt', length, to.length)) : int(0)),
  );
}

/** As in C, to free the address 0 does nothing. */
function free(call: Invocation): void {
  const address = call.once(call.integer(0));
  const message = 'FREE is given an address that MALLOC did not give, or that has been freed';
  const isWild = and(sign('ne', address), sign('ne', call.service('heapFree', address)));
  call.cx.frame.emit(
    when(isWild, [
      fail('bounds', call.site, message, 'free each block once, by the address of its start'),
    ]),
  );
}

export const UNIX_FUNCTIONS: FunctionTable = {
  MALLOC: (call) => call.counted(call.service('heapAllocate', call.integer(0), int(1))),
  GETPID: (call) => integer(call.service('processId')),
  ACCESS: (call) => integer(call.service('accessFile', call.span(0), call.span(1))),
};

export const UNIX_SUBROUTINES: SubroutineTable = {
  FREE: free,
  GET_COMMAND: getCommand,
  EXECUTE_COMMAND_LINE(call) {
    const status = integer(sleep(call));
    for (const i of [2, 3]) call.define(i, status);
  },
  GETLOG: (call) =>
    call.emitService('environment', literalSpan(call.cx, 'LOGNAME'), call.storage(0)),
};

for (const [name, status] of Object.entries(WITH_STATUS)) {
  UNIX_FUNCTIONS[name] = (call) => integer(status(call));
  UNIX_SUBROUTINES[name] = (call) =>
    call.has(1)
      ? call.define(1, integer(status(call)))
      : call.cx.frame.emit(evaluate(status(call)));
}
