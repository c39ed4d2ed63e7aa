/** Workers on Node.js. */

import { fileURLToPath } from 'node:url';
import { Worker, type ResourceLimits, type WorkerOptions } from 'node:worker_threads';
import { ResourceError, type WorkerHandle } from '../host.js';
import { freeAddressSpace } from './address-space.js';

/** Address space only: enough for the walker to reach the limit on nested calls. */
const STACK_MEGABYTES = 256;

/** Under a cap on address space, a worker gets less, and starts only if there is room for it to grow. */
const FRUGAL_LIMITS = { stackSizeMb: 32, codeRangeSizeMb: 32 };

/** Such a worker starts with 140 MB of address space, and from Node.js 26 on with 420 MB. */
const FRUGAL_WORKER_BYTES = (parseInt(process.versions.node) < 26 ? 256 : 544) * 2 ** 20;

/** The workers that have yet to take their address space. */
const starting = new Set<object>();

function resourceLimits(): ResourceLimits {
  const free = freeAddressSpace();
  if (free === Infinity) return { stackSizeMb: STACK_MEGABYTES };
  if (free > (starting.size + 1) * FRUGAL_WORKER_BYTES) return FRUGAL_LIMITS;
  throw new ResourceError('the cap on memory (ulimit -v) is reached');
}

const RESOURCE_CODES = ['ERR_WORKER_OUT_OF_MEMORY', 'ERR_WORKER_INIT_FAILED'];

function classify(error: unknown): Error {
  if (error instanceof ResourceError) return error;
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

function threadWorker(): Worker {
  // Left to pipe its streams, Node would set up the process's own, at a cost.
  return workerOn('thread.bundle', {
    resourceLimits: resourceLimits(),
    stdout: true,
    stderr: true,
  });
}

/** The command's entry and its bundle each have a copy of this file, and one list between them. */
const spares = ((globalThis as Record<symbol, Worker[] | undefined>)[Symbol.for('ompf.spares')] ??=
  []);

/** Starts a worker ahead of the call of `startWorker` that will get it. */
export function startSpareWorker(): void {
  let worker: Worker;
  try {
    worker = threadWorker();
  } catch {
    // `startWorker` will try again, and say why it cannot.
    return;
  }
  spares.push(worker);
  worker.once('error', () => spares.pop());
  worker.unref();
}

class NodeWorker<Request, Reply> implements WorkerHandle<Request, Reply> {
  private readonly worker: Worker | undefined;
  private death: Error | undefined;
  private asker: { resolve(reply: Reply): void; reject(error: Error): void } | undefined;

  constructor() {
    try {
      this.worker = spares.pop() ?? threadWorker();
    } catch (error) {
      this.death = classify(error);
      return;
    }
    starting.add(this);
    this.worker.on('online', () => starting.delete(this));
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
    starting.delete(this);
    this.asker?.reject((this.death ??= error));
    this.death ??= error;
  }
}

export function startWorker<Request, Reply>(): WorkerHandle<Request, Reply> {
  return new NodeWorker();
}
