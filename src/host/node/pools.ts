/** The process's idle pools, so that one call of the library after another finds workers ready. */

import { Pool } from '../../session/pool.js';
import { nodeHost } from './host.js';

/** An idle pool gives its workers and memory back after this long. It never delays an exit. */
const IDLE_MILLISECONDS = 2000;

const idle: { pool: Pool; timer: NodeJS.Timeout }[] = [];

function park(pool: Pool): void {
  const timer = setTimeout(() => {
    idle.splice(idle.indexOf(entry), 1);
    pool.close();
  }, IDLE_MILLISECONDS).unref();
  const entry = { pool, timer };
  idle.push(entry);
}

export function closePools(): void {
  for (const { pool, timer } of idle.splice(0)) {
    clearTimeout(timer);
    pool.close();
  }
}

export async function withPool<T>(use: (pool: Pool) => Promise<T>): Promise<T> {
  const entry = idle.pop();
  clearTimeout(entry?.timer);
  const pool = entry?.pool ?? new Pool(nodeHost);
  try {
    return await use(pool);
  } finally {
    park(pool);
  }
}
