/** The signatures of the OMP_ routines, and the named constants of omp_lib. */

import { DOUBLE, INTEGER, LOGICAL, typeName } from '../../typed/types.js';
import type { FunctionTable, SubroutineTable } from './reference.js';
import { definedNumber, each, flag, integer, taking, yielding, type Rule } from './rules.js';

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

const lock: Rule = (call, i) => {
  const { op, type } = call.object(i);
  if (op !== 'designator') call.wrongType(i, 'a variable', 'not');
  if (type.base !== 'integer' || type.size < 4)
    call.wrongType(i, 'INTEGER or INTEGER*8', typeName(type));
};

export const OMP_FUNCTIONS: FunctionTable = {
  ...each(
    `OMP_GET_THREAD_NUM OMP_GET_NUM_THREADS OMP_GET_MAX_THREADS OMP_GET_NUM_PROCS
     OMP_GET_THREAD_LIMIT OMP_GET_MAX_ACTIVE_LEVELS OMP_GET_LEVEL OMP_GET_ACTIVE_LEVEL`,
    yielding(INTEGER),
  ),
  ...each('OMP_IN_PARALLEL OMP_GET_DYNAMIC OMP_GET_NESTED', yielding(LOGICAL)),
  ...each('OMP_GET_ANCESTOR_THREAD_NUM OMP_GET_TEAM_SIZE', yielding(INTEGER, { LEVEL: integer })),
  ...each('OMP_GET_WTIME OMP_GET_WTICK', yielding(DOUBLE)),
  OMP_TEST_LOCK: yielding(LOGICAL, { VAR: lock }),
  OMP_TEST_NEST_LOCK: yielding(INTEGER, { VAR: lock }),
};

export const OMP_SUBROUTINES: SubroutineTable = {
  OMP_SET_NUM_THREADS: taking({ NUM_THREADS: integer }),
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
