/** Starting workers ahead of a run. */

import type { SourceFile } from '../source/options.js';
import type { Settings } from './job.js';
import type { Pool } from './pool.js';

const MOST_FOR_CORE = 4;

/** Starts the workers that the program will want at once, so that they start while it is parsed. */
export function warmUp(pool: Pool, sources: SourceFile[], { thread }: Settings): void {
  const decoder = new TextDecoder();
  const parallel = sources.some(({ bytes }) => /\$omp/i.test(decoder.decode(bytes)));
  const count = parallel ? Math.min(thread.controls.threads, MOST_FOR_CORE * thread.cores) : 1;
  for (let id = 0; id < count; id++) pool.worker(id);
}
