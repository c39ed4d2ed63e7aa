/** The signatures of the OMP_ routines, and the named constants of omp_lib. */

import { DOUBLE, INTEGER, LOGICAL, typeName } from '../../typed/types.js';
import type { FunctionTable, SubroutineTable } from './reference.js';
import {
  definedNumber,
  definedText,
  text,
  each,
  flag,
  integer,
  taking,
  yielding,
  type Rule,
} from './rules.js';

function hints(prefix: string): Record<string, number> {
  const values = {
    KIND: 4,
    NONE: 0,
    UNCONTENDED: 1,
    CONTENDED: 2,
    NONSPECULATIVE: 4,
    SPECULATIVE: 8,
  };
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [`${prefix}_${name}`, value]),
  );
}

export const OMP_CONSTANTS: Record<string, number> = {
  OPENMP_VERSION: 201811,
  OMP_INTEGER_KIND: 4,
  OMP_LOGICAL_KIND: 4,
  OMP_LOCK_KIND: 4,
  OMP_NEST_LOCK_KIND: 8,
  OMP_SCHED_KIND: 4,
  OMP_SCHED_STATIC: 1,
  OMP_SCHED_DYNAMIC: 2,
  OMP_SCHED_GUIDED: 3,
  OMP_SCHED_AUTO: 4,
  OMP_SCHED_MONOTONIC: -(2 ** 31),
  OMP_PROC_BIND_KIND: 4,
  OMP_PROC_BIND_FALSE: 0,
  OMP_PROC_BIND_TRUE: 1,
  OMP_PROC_BIND_PRIMARY: 2,
  OMP_PROC_BIND_MASTER: 2,
  OMP_PROC_BIND_CLOSE: 3,
  OMP_PROC_BIND_SPREAD: 4,
  OMP_PAUSE_RESOURCE_KIND: 4,
  OMP_PAUSE_SOFT: 1,
  OMP_PAUSE_HARD: 2,
  ...hints('OMP_SYNC_HINT'),
  ...hints('OMP_LOCK_HINT'),
};

/** What omp_lib has and ompf lacks, by what it is for. */
export const OMP_LACKING = {
  'a memory allocator': `OMP_INIT_ALLOCATOR OMP_DESTROY_ALLOCATOR OMP_SET_DEFAULT_ALLOCATOR
    OMP_GET_DEFAULT_ALLOCATOR OMP_ALLOC OMP_ALIGNED_ALLOC OMP_CALLOC OMP_REALLOC OMP_FREE
    OMP_ALLOCATOR_HANDLE_KIND OMP_MEMSPACE_HANDLE_KIND OMP_ALLOCTRAIT OMP_NULL_ALLOCATOR
    OMP_DEFAULT_MEM_ALLOC OMP_DEFAULT_MEM_SPACE`,
  "a device's memory": `OMP_TARGET_ALLOC OMP_TARGET_FREE OMP_TARGET_IS_PRESENT OMP_TARGET_MEMCPY
    OMP_TARGET_MEMCPY_RECT OMP_TARGET_ASSOCIATE_PTR OMP_TARGET_DISASSOCIATE_PTR OMP_GET_MAPPED_PTR`,
  'a detached task': 'OMP_FULFILL_EVENT OMP_EVENT_HANDLE_KIND',
  'a depend object': 'OMP_DEPEND_KIND',
  'a tool interface': 'OMP_CONTROL_TOOL',
};

const lock: Rule = (call, i) => {
  const { op, type } = call.object(i);
  if (op !== 'designator') call.wrongType(i, 'a variable', 'not');
  if (type.base !== 'integer' || type.size < 4)
    call.wrongType(i, 'INTEGER or INTEGER*8', typeName(type));
};

const numbers: Rule = (call, i) => {
  const { type } = call.object(i);
  if (type.base !== 'integer') call.wrongType(i, 'INTEGER', typeName(type));
};

export const OMP_FUNCTIONS: FunctionTable = {
  ...each(
    `OMP_GET_THREAD_NUM OMP_GET_NUM_THREADS OMP_GET_MAX_THREADS OMP_GET_NUM_PROCS
     OMP_GET_THREAD_LIMIT OMP_GET_MAX_ACTIVE_LEVELS OMP_GET_LEVEL OMP_GET_ACTIVE_LEVEL
     OMP_GET_SUPPORTED_ACTIVE_LEVELS OMP_GET_MAX_TASK_PRIORITY OMP_GET_PROC_BIND
     OMP_GET_NUM_PLACES OMP_GET_PLACE_NUM OMP_GET_PARTITION_NUM_PLACES
     OMP_GET_NUM_TEAMS OMP_GET_TEAM_NUM OMP_GET_MAX_TEAMS OMP_GET_TEAMS_THREAD_LIMIT
     OMP_GET_NUM_DEVICES OMP_GET_DEVICE_NUM OMP_GET_DEFAULT_DEVICE OMP_GET_INITIAL_DEVICE`,
    yielding(INTEGER),
  ),
  ...each(
    `OMP_IN_PARALLEL OMP_GET_DYNAMIC OMP_GET_NESTED OMP_IN_FINAL OMP_GET_CANCELLATION
     OMP_IS_INITIAL_DEVICE`,
    yielding(LOGICAL),
  ),
  OMP_GET_AFFINITY_FORMAT: yielding(INTEGER, { BUFFER: definedText }),
  OMP_CAPTURE_AFFINITY: yielding(INTEGER, { BUFFER: definedText, FORMAT: text }),
  OMP_GET_PLACE_NUM_PROCS: yielding(INTEGER, { PLACE_NUM: integer }),
  OMP_PAUSE_RESOURCE: yielding(INTEGER, { KIND: integer, DEVICE_NUM: integer }),
  OMP_PAUSE_RESOURCE_ALL: yielding(INTEGER, { KIND: integer }),
  ...each('OMP_GET_ANCESTOR_THREAD_NUM OMP_GET_TEAM_SIZE', yielding(INTEGER, { LEVEL: integer })),
  ...each('OMP_GET_WTIME OMP_GET_WTICK', yielding(DOUBLE)),
  OMP_TEST_LOCK: yielding(LOGICAL, { VAR: lock }),
  OMP_TEST_NEST_LOCK: yielding(INTEGER, { VAR: lock }),
};

export const OMP_SUBROUTINES: SubroutineTable = {
  OMP_SET_NUM_THREADS: taking({ NUM_THREADS: integer }),
  ...each('OMP_SET_AFFINITY_FORMAT OMP_DISPLAY_AFFINITY', taking({ FORMAT: text })),
  OMP_DISPLAY_ENV: taking({ VERBOSE: flag }),
  OMP_SET_NUM_TEAMS: taking({ NUM_TEAMS: integer }),
  OMP_SET_TEAMS_THREAD_LIMIT: taking({ THREAD_LIMIT: integer }),
  OMP_SET_DEFAULT_DEVICE: taking({ DEVICE_NUM: integer }),
  OMP_GET_PLACE_PROC_IDS: taking({ PLACE_NUM: integer, IDS: numbers }),
  OMP_GET_PARTITION_PLACE_NUMS: taking({ PLACE_NUMS: numbers }),
  ...each(
    'OMP_INIT_LOCK_WITH_HINT OMP_INIT_NEST_LOCK_WITH_HINT',
    taking({ VAR: lock, HINT: integer }),
  ),
  OMP_SET_DYNAMIC: taking({ DYNAMIC_THREADS: flag }),
  OMP_SET_NESTED: taking({ NESTED: flag }),
  OMP_SET_MAX_ACTIVE_LEVELS: taking({ MAX_LEVELS: integer }),
  OMP_SET_SCHEDULE: taking({ KIND: integer, CHUNK_SIZE: integer }),
  OMP_GET_SCHEDULE: taking({ KIND: definedNumber, CHUNK_SIZE: definedNumber }),
  ...each(
    `OMP_INIT_LOCK OMP_INIT_NEST_LOCK OMP_DESTROY_LOCK OMP_DESTROY_NEST_LOCK OMP_SET_LOCK
     OMP_SET_NEST_LOCK OMP_UNSET_LOCK OMP_UNSET_NEST_LOCK`,
    taking({ VAR: lock }),
  ),
};
