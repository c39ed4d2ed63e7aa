/** The process's idle pools, so that one call of the library after another finds workers ready. */

import { Pool } from '../supervisor/pool.js';
import { nodeHost } from '../host/node/host.js';
import { backgroundTimer } from '../host/node/timer.js';

/**
 * An idle pool gives its workers and memory back after this long. It never delays an exit. New
 * workers cost seconds of CPU time before they are as quick as the old ones.
 */
const IDLE_MILLISECONDS = 20_000;

const idle: { pool: Pool; cancelClosing: () => void }[] = [];

function park(pool: Pool): void {
  const cancelClosing = backgroundTimer(IDLE_MILLISECONDS, () => {
    idle.splice(idle.indexOf(entry), 1);
    pool.close();
  });
  const entry = { pool, cancelClosing };
  idle.push(entry);
}

export function closePools(): void {
  for (const { pool, cancelClosing } of idle.splice(0)) {
    cancelClosing();
    pool.close();
  }
}

export async function withPool<T>(use: (pool: Pool) => Promise<T>): Promise<T> {
  const entry = idle.pop();
  entry?.cancelClosing();
  const pool = entry?.pool ?? new Pool(nodeHost);
  try {
    return await use(pool);
  } finally {
    park(pool);
  }
}
