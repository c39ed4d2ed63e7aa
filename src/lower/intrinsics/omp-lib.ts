/** The OMP_ routines. */

import { int, truth } from '../build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import { NUMBERED_CONTROLS, type ServiceName } from '../../program/services.js';
import { LOGICAL } from '../../typed/types.js';
import { integer, scalar } from '../core/values.js';
import type {
  FunctionLowering,
  FunctionTable,
  Invocation,
  SubroutineLowering,
  SubroutineTable,
} from './invocation.js';

function query(name: ServiceName): FunctionLowering {
  return (call) => scalar(call.type, call.service(name));
}

type Control = (typeof NUMBERED_CONTROLS)[number];

function control(name: Control): FunctionLowering {
  return (call) => scalar(call.type, call.service('control', int(NUMBERED_CONTROLS.indexOf(name))));
}

function setControl(name: Control): SubroutineLowering {
  return (call) =>
    call.emitService('setControl', int(NUMBERED_CONTROLS.indexOf(name)), call.integer(0));
}

function always(value: number): FunctionLowering {
  return (call) => scalar(call.type, int(value));
}

function lock(call: Invocation): [Span, Expression] {
  const { reference, type } = call.variable(0);
  return [{ start: reference, length: int(type.size) }, int(Number(call.name.includes('NEST')))];
}

function locking(name: ServiceName): SubroutineLowering {
  return (call) => call.emitService(name, ...lock(call));
}

export const OMP_FUNCTIONS: FunctionTable = {
  OMP_GET_THREAD_NUM: query('threadNumber'),
  OMP_GET_NUM_THREADS: query('teamSize'),
  OMP_GET_MAX_THREADS: (call) =>
    integer(call.cx.lowering.options.openmp ? call.service('maxThreads') : int(1)),
  OMP_GET_NUM_PROCS: query('processorCount'),
  OMP_GET_THREAD_LIMIT: query('threadLimit'),
  OMP_IN_PARALLEL: query('inParallel'),
  OMP_GET_DYNAMIC: query('getDynamic'),
  OMP_GET_NESTED: query('getNested'),
  OMP_GET_MAX_ACTIVE_LEVELS: query('getMaxActiveLevels'),
  OMP_GET_LEVEL: query('level'),
  OMP_GET_ACTIVE_LEVEL: query('activeLevel'),
  OMP_GET_ANCESTOR_THREAD_NUM: (call) =>
    integer(call.service('ancestorThreadNumber', call.integer(0))),
  OMP_GET_TEAM_SIZE: (call) => integer(call.service('ancestorTeamSize', call.integer(0))),
  OMP_GET_SUPPORTED_ACTIVE_LEVELS: always(255),
  OMP_IN_FINAL: query('inFinal'),
  OMP_GET_MAX_TASK_PRIORITY: control('maxTaskPriority'),
  OMP_GET_CANCELLATION: control('cancellation'),
  OMP_GET_NUM_TEAMS: control('teams'),
  OMP_GET_TEAM_NUM: control('teamNumber'),
  OMP_GET_MAX_TEAMS: control('defaultTeams'),
  OMP_GET_TEAMS_THREAD_LIMIT: control('teamsThreadLimit'),
  OMP_GET_PROC_BIND: control('procBind'),
  OMP_GET_DEFAULT_DEVICE: control('defaultDevice'),
  // No thread is bound to a place, and there is no device but the host.
  OMP_GET_NUM_PLACES: always(0),
  OMP_GET_PLACE_NUM: always(-1),
  OMP_GET_PLACE_NUM_PROCS: always(0),
  OMP_GET_PARTITION_NUM_PLACES: always(0),
  OMP_GET_NUM_DEVICES: always(0),
  OMP_GET_DEVICE_NUM: always(0),
  OMP_GET_INITIAL_DEVICE: always(0),
  OMP_IS_INITIAL_DEVICE: always(1),
  OMP_PAUSE_RESOURCE: always(0),
  OMP_PAUSE_RESOURCE_ALL: always(0),
  OMP_GET_AFFINITY_FORMAT: (call) => integer(call.service('getAffinityFormat', call.storage(0))),
  OMP_CAPTURE_AFFINITY: (call) =>
    integer(call.service('captureAffinity', call.storage(0), call.span(1))),
  OMP_GET_WTIME: query('wallSeconds'),
  OMP_GET_WTICK: query('wallTick'),
  OMP_TEST_LOCK: (call) => scalar(LOGICAL, call.service('testLock', ...lock(call))),
  OMP_TEST_NEST_LOCK: (call) => integer(call.service('testLock', ...lock(call))),
};

export const OMP_SUBROUTINES: SubroutineTable = {
  OMP_SET_NUM_THREADS: (call) => call.emitService('setThreads', call.integer(0)),
  OMP_SET_DYNAMIC: (call) => call.emitService('setDynamic', truth(call.flag(0))),
  OMP_SET_NESTED: (call) => call.emitService('setNested', truth(call.flag(0))),
  OMP_SET_MAX_ACTIVE_LEVELS: (call) => call.emitService('setMaxActiveLevels', call.integer(0)),
  OMP_SET_SCHEDULE: (call) => call.emitService('setSchedule', call.integer(0), call.integer(1)),
  OMP_GET_SCHEDULE: (call) => {
    call.define(0, integer(call.service('scheduleKind')));
    call.define(1, integer(call.service('scheduleChunk')));
  },
  OMP_SET_NUM_TEAMS: setControl('defaultTeams'),
  OMP_SET_TEAMS_THREAD_LIMIT: setControl('teamsThreadLimit'),
  OMP_SET_DEFAULT_DEVICE: setControl('defaultDevice'),
  OMP_SET_AFFINITY_FORMAT: (call) => call.emitService('setAffinityFormat', call.span(0)),
  OMP_DISPLAY_AFFINITY: (call) => call.emitService('displayAffinity', call.span(0)),
  OMP_DISPLAY_ENV: (call) => call.emitService('displayEnvironment'),
  // With no places, these lists are empty.
  OMP_GET_PLACE_PROC_IDS: () => {},
  OMP_GET_PARTITION_PLACE_NUMS: () => {},
  OMP_INIT_LOCK_WITH_HINT: locking('initLock'),
  OMP_INIT_NEST_LOCK_WITH_HINT: locking('initLock'),
  OMP_INIT_LOCK: locking('initLock'),
  OMP_INIT_NEST_LOCK: locking('initLock'),
  OMP_DESTROY_LOCK: locking('destroyLock'),
  OMP_DESTROY_NEST_LOCK: locking('destroyLock'),
  OMP_SET_LOCK: locking('setLock'),
  OMP_SET_NEST_LOCK: locking('setLock'),
  OMP_UNSET_LOCK: locking('unsetLock'),
  OMP_UNSET_NEST_LOCK: locking('unsetLock'),
};
