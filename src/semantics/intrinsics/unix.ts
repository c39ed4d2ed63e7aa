/** The routines of the Unix library that ask about the process, or act on a file by its name. */

import type { Expression } from '../../program/expressions.js';
import { ProcessText } from '../../program/services.js';
import { binary, compare, evaluate, int, select } from '../core/build.js';
import { integer } from '../core/values.js';
import { literalSpan, newText } from '../expressions/text.js';
import type { FunctionTable, Invocation, SubroutineTable } from './invocation.js';

/** The errno for a result that does not fit. */
const ERANGE = 34;

/** Each is both a function, and a subroutine with one more argument for the status. */
const WITH_STATUS: Record<string, [keyword: string, status: (call: Invocation) => Expression]> = {
  GETCWD: ['C', (call) => fetchText(call, ProcessText.folder, ERANGE)],
  HOSTNM: ['C', (call) => fetchText(call, ProcessText.hostName, ERANGE)],
  UNLINK: ['PATH', (call) => call.service('removeFile', call.span(0))],
};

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

export const UNIX_FUNCTIONS: FunctionTable = {
  GETPID: ['', (call) => integer(call.service('processId'))],
  ACCESS: ['NAME MODE', (call) => integer(call.service('accessFile', call.span(0), call.span(1)))],
};

export const UNIX_SUBROUTINES: SubroutineTable = {
  GET_COMMAND: ['COMMAND? LENGTH? STATUS?', getCommand],
  GETLOG: [
    'C',
    (call) => call.emitService('environment', literalSpan(call.cx, 'LOGNAME'), call.storage(0)),
  ],
};

for (const [name, [keyword, status]] of Object.entries(WITH_STATUS)) {
  UNIX_FUNCTIONS[name] = [keyword, (call) => integer(status(call))];
  UNIX_SUBROUTINES[name] = [
    `${keyword} STATUS?`,
    (call) =>
      call.has(1)
        ? call.define(1, integer(status(call)))
        : call.cx.frame.emit(evaluate(status(call))),
  ];
}
