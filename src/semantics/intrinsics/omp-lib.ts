/** The OMP_ routines, and the named constants of omp_lib. */

import type { Expression, Span } from '../../program/expressions.js';
import type { ServiceName } from '../../program/services.js';
import { int, truth } from '../core/build.js';
import { DOUBLE, INTEGER, LOGICAL, typeName, type Type } from '../core/types.js';
import { integer, scalar, type Value } from '../core/values.js';
import type { FunctionTable, Intrinsic, Invocation, SubroutineTable } from './invocation.js';

export const OMP_CONSTANTS: Record<string, number> = {
  OPENMP_VERSION: 200505,
  OMP_INTEGER_KIND: 4,
  OMP_LOGICAL_KIND: 4,
  OMP_LOCK_KIND: 4,
  OMP_NEST_LOCK_KIND: 8,
  OMP_SCHED_KIND: 4,
  OMP_SCHED_STATIC: 1,
  OMP_SCHED_DYNAMIC: 2,
  OMP_SCHED_GUIDED: 3,
  OMP_SCHED_AUTO: 4,
};

function query(name: ServiceName, type: Type = INTEGER): Intrinsic<Value> {
  return ['', (call) => scalar(type, call.service(name))];
}

function lock(call: Invocation): [Span, Expression] {
  const variable = call.designated(0) ?? call.wrongType(0, 'a variable', 'not');
  const { type } = variable.datum;
  if (type.base !== 'integer' || type.size < 4)
    call.wrongType(0, 'INTEGER or INTEGER*8', typeName(type));
  return [
    { start: variable.reference, length: int(type.size) },
    int(Number(call.name.includes('NEST'))),
  ];
}

function locking(name: ServiceName): Intrinsic<void> {
  return ['VAR', (call) => call.emitService(name, ...lock(call))];
}

export const OMP_FUNCTIONS: FunctionTable = {
  OMP_GET_THREAD_NUM: query('threadNumber'),
  OMP_GET_NUM_THREADS: query('teamSize'),
  OMP_GET_MAX_THREADS: [
    '',
    (call) => integer(call.cx.compilation.options.openmp ? call.service('maxThreads') : int(1)),
  ],
  OMP_GET_NUM_PROCS: query('processorCount'),
  OMP_GET_THREAD_LIMIT: query('threadLimit'),
  OMP_IN_PARALLEL: query('inParallel', LOGICAL),
  OMP_GET_DYNAMIC: query('getDynamic', LOGICAL),
  OMP_GET_NESTED: query('getNested', LOGICAL),
  OMP_GET_MAX_ACTIVE_LEVELS: query('getMaxActiveLevels'),
  OMP_GET_LEVEL: query('level'),
  OMP_GET_ACTIVE_LEVEL: query('activeLevel'),
  OMP_GET_ANCESTOR_THREAD_NUM: [
    'LEVEL',
    (call) => integer(call.service('ancestorThreadNumber', call.integer(0))),
  ],
  OMP_GET_TEAM_SIZE: [
    'LEVEL',
    (call) => integer(call.service('ancestorTeamSize', call.integer(0))),
  ],
  OMP_GET_WTIME: query('wallSeconds', DOUBLE),
  OMP_GET_WTICK: query('wallTick', DOUBLE),
  OMP_TEST_LOCK: ['VAR', (call) => scalar(LOGICAL, call.service('testLock', ...lock(call)))],
  OMP_TEST_NEST_LOCK: ['VAR', (call) => integer(call.service('testLock', ...lock(call)))],
};

export const OMP_SUBROUTINES: SubroutineTable = {
  OMP_SET_NUM_THREADS: ['NUM_THREADS', (call) => call.emitService('setThreads', call.integer(0))],
  OMP_SET_DYNAMIC: [
    'DYNAMIC_THREADS',
    (call) => call.emitService('setDynamic', truth(call.flag(0))),
  ],
  OMP_SET_NESTED: ['NESTED', (call) => call.emitService('setNested', truth(call.flag(0)))],
  OMP_SET_MAX_ACTIVE_LEVELS: [
    'MAX_LEVELS',
    (call) => call.emitService('setMaxActiveLevels', call.integer(0)),
  ],
  OMP_SET_SCHEDULE: [
    'KIND CHUNK_SIZE',
    (call) => call.emitService('setSchedule', call.integer(0), call.integer(1)),
  ],
  OMP_GET_SCHEDULE: [
    'KIND CHUNK_SIZE',
    (call) => {
      call.define(0, integer(call.service('scheduleKind')));
      call.define(1, integer(call.service('scheduleChunk')));
    },
  ],
  OMP_INIT_LOCK: locking('initLock'),
  OMP_INIT_NEST_LOCK: locking('initLock'),
  OMP_DESTROY_LOCK: locking('destroyLock'),
  OMP_DESTROY_NEST_LOCK: locking('destroyLock'),
  OMP_SET_LOCK: locking('setLock'),
  OMP_SET_NEST_LOCK: locking('setLock'),
  OMP_UNSET_LOCK: locking('unsetLock'),
  OMP_UNSET_NEST_LOCK: locking('unsetLock'),
};
