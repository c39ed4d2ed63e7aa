/** The Host in a browser. It lives in a worker itself, so that no work of its own holds up the page. */

import { ResourceError, type Host, type SharedMemory, type WorkerHandle } from '../host.js';
import { createDiskBuffer, Disk } from './disk.js';
import { browserThreadHost, type Machine } from './thread-host.js';

const PAGE = 2 ** 16;

/** A browser does not tell, and this is what a phone allows. */
const HEAP_BYTES = 2 ** 29;

/** Each worker takes several megabytes, and a browser ends the whole page if it runs out. */
export const MOST_WORKERS = 64;

export interface BrowserHost extends Host {
  disk: Disk;
}

/** A phone may refuse to reserve the largest memory. */
function reserveMemory(bytes: number, mostBytes: number): SharedMemory {
  const initial = Math.ceil(bytes / PAGE);
  for (let maximum = Math.ceil(mostBytes / PAGE); maximum >= initial; maximum >>= 1) {
    try {
      return new WebAssembly.Memory({ initial, maximum, shared: true });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new ResourceError('the browser has no memory left for a run; reload the page');
}

const FIRST_PATIENCE_MILLISECONDS = 4000;

class WebWorker<Request, Reply> implements WorkerHandle<Request, Reply> {
  private static count = 0;
  private worker: Worker | undefined;
  private death: Error | undefined;
  /** Set until the worker has loaded. */
  private retry: ReturnType<typeof setTimeout> | undefined;
  private asker:
    { request: Request; resolve(reply: Reply): void; reject(error: Error): void } | undefined;

  constructor(script: string, machine: Machine) {
    if (WebWorker.count === MOST_WORKERS) {
      this.death = new ResourceError(`the playground runs at most ${MOST_WORKERS} threads`);
      return;
    }
    WebWorker.count++;
    this.start(script, machine, FIRST_PATIENCE_MILLISECONDS);
  }

  /** A worker that neither loads nor fails would hang the run, so it is started again. */
  private start(script: string, machine: Machine, patience: number): void {
    const worker = (this.worker = new Worker(script));
    this.retry = setTimeout(() => {
      worker.terminate();
      this.start(script, machine, 2 * patience);
    }, patience);
    // Its first message says that it has loaded. Only then is it given work, so none is done twice.
    worker.onmessage = () => {
      clearTimeout(this.retry);
      this.retry = undefined;
      worker.onmessage = ({ data }) => this.asker?.resolve(data as Reply);
      if (this.asker) worker.postMessage(this.asker.request);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      clearTimeout(this.retry);
      this.death ??= new Error(event.message || 'a worker could not be started');
      this.asker?.reject(this.death);
    };
    worker.postMessage(machine);
  }

  ask(request: Request): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.death !== undefined) return reject(this.death);
      this.asker = { request, resolve, reject };
      if (this.retry === undefined) this.worker?.postMessage(request);
    });
  }

  kill(): void {
    clearTimeout(this.retry);
    if (this.worker !== undefined) WebWorker.count--;
    this.worker?.terminate();
    this.worker = undefined;
  }
}

/** For browsers without it. The supervisor looks again whenever this resolves, so early is no harm. */
function provideWaitAsync(): void {
  const pause = () => new Promise((resolve) => setTimeout(resolve));
  if (!('waitAsync' in Atomics)) Object.assign(Atomics, { waitAsync: () => ({ value: pause() }) });
}

/** `threadScript` is the address of what a worker runs. */
export function browserHost(threadScript: string, assets: Record<string, string>): BrowserHost {
  provideWaitAsync();
  const machine = { disk: createDiskBuffer(), origin: performance.timeOrigin };
  const disk = new Disk(machine.disk);
  return {
    ...browserThreadHost(machine),
    disk,
    system: 'posix',
    cores: navigator.hardwareConcurrency || 2,
    cwd: () => '/',
    environment: () => ({}),
    process: () => ({ id: 1, hostName: 'localhost' }),
    // A run starts with no files, so the disk is its own overlay.
    temporaryFolder: () => ({ path: '/', empty: () => disk.erase(), remove: () => disk.erase() }),
    asset: (name) => assets[name],
    startWorker: () => new WebWorker(threadScript, machine),
    reserveMemory,
    heapBytes: () => HEAP_BYTES,
  };
}
