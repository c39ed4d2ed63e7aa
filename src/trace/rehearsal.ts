/**
 * A worker takes longer to start, and to run each part of the runtime for the first time, than a
 * small program takes in all. So the team goes through a program of ompf's own before it is timed.
 */

import { compile } from '../compile/compile.js';
import type { Pool } from '../supervisor/pool.js';
import { execute, type Execution } from '../supervisor/supervisor.js';
import { createLogBuffer } from './log.js';
import type { TracePlan } from './plan.js';

const PROGRAM = `
      INTEGER OMP_GET_THREAD_NUM, A(8)
      DOUBLE PRECISION D
      X = 0
C$OMP PARALLEL PRIVATE(D) REDUCTION(+:X)
      D = SQRT(DBLE(OMP_GET_THREAD_NUM()))
C$OMP DO ORDERED SCHEDULE(STATIC,1)
      DO I = 1, 64
C$OMP ORDERED
         X = X + MOD(I, 3)
C$OMP END ORDERED
      END DO
C$OMP CRITICAL
      A(1) = 1
C$OMP FLUSH(A)
      PRINT *, 'list', A(1), X, D
      WRITE (*, '(1X, A, I4, F8.2, E12.4)') 'format', A(1), X, D
C$OMP END CRITICAL
C$OMP END PARALLEL
      END
`;

export async function rehearse(pool: Pool, execution: Execution, plan: TracePlan): Promise<void> {
  const { settings, signal } = execution;
  const bytes = new TextEncoder().encode(PROGRAM);
  const { runnable } = compile([{ name: 'rehearsal.f', bytes }], {}, pool.host);
  if (runnable === undefined) throw new Error('the rehearsal of a traced run was refused');
  const controls = { ...settings.thread.controls, threads: plan.threads };
  await execute(pool, {
    runnable,
    // The user's limits are for the user's program.
    settings: {
      ...settings,
      thread: { ...settings.thread, controls },
      runtime: { ...settings.runtime, maxOutputBytes: Infinity },
      maxMemoryBytes: Infinity,
      timeoutSeconds: Infinity,
    },
    signal,
    streams: { read: () => Promise.resolve(undefined), write: () => undefined },
    observation: { trace: { ...plan, buffer: createLogBuffer() } },
  });
}
