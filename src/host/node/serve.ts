/** The worker's end of a WorkerHandle. */

import { parentPort } from 'node:worker_threads';
import { setInlining } from './v8-flags.js';

export function serve<Request, Reply>(answer: (request: Request) => Reply): void {
  parentPort?.on('message', (request: Request) => {
    parentPort?.postMessage(answer(request));
    setInlining('usual');
  });
}
