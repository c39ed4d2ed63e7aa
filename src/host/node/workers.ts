/** Workers on Node.js. */

import { fileURLToPath } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { ResourceError, type WorkerHandle } from '../host.js';

/** Address space only: enough for the walker to reach the limit on nested calls. */
const STACK_MEGABYTES = 256;

const RESOURCE_CODES = ['ERR_WORKER_OUT_OF_MEMORY', 'ERR_WORKER_INIT_FAILED'];

function classify(error: unknown): Error {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return RESOURCE_CODES.includes(code) ? new ResourceError(message) : new Error(message);
}

/** Starts a worker on one of the build's bundles. */
export function workerOn(bundle: string, options: WorkerOptions = {}): Worker {
  const entry = fileURLToPath(new URL('worker.cjs', import.meta.url));
  return new Worker(entry, {
    workerData: bundle,
    trackUnmanagedFds: false,
    execArgv: [],
    ...options,
  });
}

class NodeWorker<Request, Reply> implements WorkerHandle<Request, Reply> {
  private readonly worker: Worker | undefined;
  private death: Error | undefined;
  private asker: { resolve(reply: Reply): void; reject(error: Error): void } | undefined;

  constructor() {
    try {
      this.worker = workerOn('thread.bundle', {
        resourceLimits: { stackSizeMb: STACK_MEGABYTES },
        // Left to pipe these, Node would set up the process's own streams, at a cost.
        stdout: true,
        stderr: true,
      });
    } catch (error) {
      this.death = classify(error);
      return;
    }
    this.worker.on('message', (reply: Reply) => {
      this.worker?.unref();
      this.asker?.resolve(reply);
    });
    this.worker.on('error', (error) => this.died(classify(error)));
    this.worker.on('exit', () => this.died(new Error('a worker ended early')));
    this.worker.unref();
  }

  ask(request: Request): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.death !== undefined) return reject(this.death);
      this.asker = { resolve, reject };
      this.worker?.postMessage(request);
      this.worker?.ref();
    });
  }

  kill(): void {
    void this.worker?.terminate();
  }

  private died(error: Error): void {
    this.asker?.reject((this.death ??= error));
    this.death ??= error;
  }
}

const spares: NodeWorker<never, unknown>[] = [];

/** Starts a worker ahead of the call of `startWorker` that will get it. */
export function startSpareWorker(): void {
  spares.push(new NodeWorker());
}

export function startWorker<Request, Reply>(): WorkerHandle<Request, Reply> {
  return (spares.pop() ?? new NodeWorker()) as WorkerHandle<Request, Reply>;
}
