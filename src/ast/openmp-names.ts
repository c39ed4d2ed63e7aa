/** The names of the OpenMP directives, the clauses of each, and which of them combine. */

const PRIVATIZING = 'PRIVATE FIRSTPRIVATE';
const OUTLINING = `${PRIVATIZING} SHARED DEFAULT`;
const TASKING = `${OUTLINING} IF FINAL UNTIED MERGEABLE PRIORITY IN_REDUCTION`;
const MOVING = 'IF DEVICE DEPEND NOWAIT';

/** The constructs that are not combined, and their clauses. */
export const LEAVES = {
  PARALLEL: `${OUTLINING} REDUCTION COPYIN IF NUM_THREADS PROC_BIND`,
  DO: `${PRIVATIZING} LASTPRIVATE REDUCTION SCHEDULE ORDERED COLLAPSE LINEAR ORDER NOWAIT`,
  SECTIONS: `${PRIVATIZING} LASTPRIVATE REDUCTION NOWAIT`,
  SINGLE: `${PRIVATIZING} COPYPRIVATE NOWAIT`,
  WORKSHARE: 'NOWAIT',
  MASTER: '',
  MASKED: 'FILTER',
  CRITICAL: 'HINT',
  ORDERED: 'THREADS SIMD DEPEND DOACROSS',
  ATOMIC:
    'UPDATE READ WRITE CAPTURE COMPARE WEAK FAIL HINT SEQ_CST ACQ_REL ACQUIRE RELEASE RELAXED',
  TASK: `${TASKING} DEPEND AFFINITY`,
  TASKGROUP: 'TASK_REDUCTION',
  TASKLOOP: `${TASKING} LASTPRIVATE REDUCTION COLLAPSE GRAINSIZE NUM_TASKS NOGROUP`,
  SIMD: 'PRIVATE LASTPRIVATE REDUCTION COLLAPSE LINEAR SAFELEN SIMDLEN ALIGNED NONTEMPORAL ORDER IF',
  LOOP: 'PRIVATE LASTPRIVATE REDUCTION COLLAPSE BIND ORDER',
  TEAMS: `${OUTLINING} REDUCTION NUM_TEAMS THREAD_LIMIT`,
  DISTRIBUTE: `${PRIVATIZING} LASTPRIVATE COLLAPSE DIST_SCHEDULE ORDER`,
  TARGET: `${PRIVATIZING} ${MOVING} MAP DEFAULTMAP IN_REDUCTION IS_DEVICE_PTR HAS_DEVICE_ADDR THREAD_LIMIT`,
  'TARGET DATA': 'IF DEVICE MAP USE_DEVICE_PTR USE_DEVICE_ADDR',
};

export type Leaf = keyof typeof LEAVES;

/** The executable directives that have no block. */
export const STAND_ALONE = {
  BARRIER: '',
  FLUSH: 'ACQ_REL ACQUIRE RELEASE SEQ_CST',
  TASKWAIT: 'DEPEND NOWAIT',
  TASKYIELD: '',
  SCAN: 'INCLUSIVE EXCLUSIVE',
  CANCEL: 'PARALLEL DO SECTIONS TASKGROUP IF',
  'CANCELLATION POINT': 'PARALLEL DO SECTIONS TASKGROUP',
  /** Compaq's, and only after its sentinel. */
  PDONE: '',
  'TARGET UPDATE': `${MOVING} TO FROM`,
  'TARGET ENTER DATA': `${MOVING} MAP`,
  'TARGET EXIT DATA': `${MOVING} MAP`,
};

export type StandAlone = keyof typeof STAND_ALONE;

export const DECLARATIVE = {
  THREADPRIVATE: '',
  'DECLARE SIMD': 'SIMDLEN LINEAR ALIGNED UNIFORM INBRANCH NOTINBRANCH',
  'DECLARE TARGET': 'TO ENTER LINK DEVICE_TYPE',
  'DECLARE REDUCTION': 'INITIALIZER',
  'DECLARE VARIANT': 'MATCH',
  REQUIRES: 'UNIFIED_ADDRESS UNIFIED_SHARED_MEMORY REVERSE_OFFLOAD DYNAMIC_ALLOCATORS',
};

/** The leaves that may come next in a combined directive. */
const INNER_LEAVES: Partial<Record<Leaf, Leaf[]>> = {
  TARGET: ['TEAMS', 'PARALLEL', 'SIMD'],
  TEAMS: ['DISTRIBUTE', 'LOOP'],
  DISTRIBUTE: ['PARALLEL', 'SIMD'],
  PARALLEL: ['DO', 'LOOP', 'SECTIONS', 'WORKSHARE', 'MASTER', 'MASKED'],
  MASTER: ['TASKLOOP'],
  MASKED: ['TASKLOOP'],
  TASKLOOP: ['SIMD'],
  DO: ['SIMD'],
};

/** What the table above would allow, and OpenMP does not. */
const NO_DIRECTIVE = /DISTRIBUTE PARALLEL(?! DO)|TARGET PARALLEL (?!DO|LOOP)/;

function combinations(leaf: Leaf): Leaf[][] {
  const inner = (INNER_LEAVES[leaf] ?? []).flatMap(combinations);
  return [[leaf], ...inner.map((rest) => [leaf, ...rest])];
}

/** The leaves of every construct, by its name. */
export const CONSTRUCTS: ReadonlyMap<string, readonly Leaf[]> = new Map(
  (Object.keys(LEAVES) as Leaf[])
    .flatMap(combinations)
    .map((leaves) => [leaves.join(' '), leaves] as const)
    .filter(([name]) => !NO_DIRECTIVE.test(name)),
);

/** Whether a DO loop follows it. */
export function isLoopLeaf(leaf: Leaf): boolean {
  return ['DO', 'SIMD', 'LOOP', 'TASKLOOP', 'DISTRIBUTE'].includes(leaf);
}

export function takesClause(leaf: Leaf, clause: string): boolean {
  return LEAVES[leaf].split(' ').includes(clause.toUpperCase());
}
