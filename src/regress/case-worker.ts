/**
 * One of the jobs that run at once. Each has a thread of its own, which parses its cases and
 * supervises their runs, so that no case can delay another or take another down with it.
 */

import type { Worker } from 'node:worker_threads';
import { ResourceError } from '../host/host.js';
import { workerOn } from '../host/node/workers.js';
import type { TestCase } from './test-case.js';
import type { Verdict } from './judge.js';
import { FOREVER_MILLISECONDS } from './process.js';
import type { Context } from './case-program.js';

/** `link` is left out while it stays the same, since a library may have thousands of files. */
export type CaseRequest =
  { testCase: Omit<TestCase, 'link'>; link?: TestCase['link']; context: Context } | 'interrupt';

/** How long an interrupted case has to end its threads and the processes that it started. */
const GRACE_MILLISECONDS = 1500;

/** For all that is not a run: parsing, the reference compiler, comparing. */
const SPARE_SECONDS = 180;

/** Each run has a limit of its own. This one is for a worker that has stopped answering. */
function answerLimitMilliseconds({ options }: TestCase): number {
  const runs = [options.threads].flat().length * (2 + (options.seeds ?? 0)) + 3;
  return Math.min(1000 * (runs * (options.timeout + 2) + SPARE_SECONDS), FOREVER_MILLISECONDS);
}

function startWorker(): Worker {
  try {
    return workerOn('case.bundle');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_WORKER_INIT_FAILED') throw error;
    throw new ResourceError(`the system has no room for a job: ${message}; use fewer --jobs`);
  }
}

export class CaseWorker {
  private worker: Worker | undefined;
  private settle: ((verdict: Verdict) => void) | undefined;
  private link: TestCase['link'] | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly context: Context) {}

  judge(testCase: TestCase): Promise<Verdict> {
    return new Promise<Verdict>((resolve) => {
      this.settle = resolve;
      this.giveUpAfter(answerLimitMilliseconds(testCase));
      this.worker ??= this.start();
      const { link, ...rest } = testCase;
      this.post({
        testCase: rest,
        link: link === this.link ? undefined : link,
        context: this.context,
      });
      this.link = link;
    }).finally(() => clearTimeout(this.timer));
  }

  interrupt(): void {
    this.post('interrupt');
    this.giveUpAfter(GRACE_MILLISECONDS);
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = this.link = undefined;
    clearTimeout(this.timer);
    await worker?.terminate();
  }

  private post(request: CaseRequest): void {
    this.worker?.postMessage(request);
  }

  private giveUpAfter(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.lose('the case stopped answering'), milliseconds);
  }

  /** The next case gets a new worker. */
  private lose(cause: string): void {
    void this.close();
    const message = `ompf itself has failed: ${cause}`;
    this.settle?.({ status: 'failed', reason: 'internal', message });
  }

  private start(): Worker {
    const worker = startWorker();
    const lose = (cause: string) => this.worker === worker && this.lose(cause);
    worker.on('message', (verdict: Verdict) => this.worker === worker && this.settle?.(verdict));
    worker.on('error', (error) => lose(error.message));
    worker.on('exit', () => lose('a worker ended early'));
    return worker;
  }
}
