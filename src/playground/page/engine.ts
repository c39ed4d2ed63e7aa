/** The page's end of the engine. A request waits for the one before it. */

import type { Answer, Progress, Reply, Request } from '../messages.js';

/** A run has a second to stop its threads. An engine that takes longer is ended, with all of them. */
const STOP_MILLISECONDS = 2500;

const STOPPED: Answer = { summary: 'Stopped.', verdict: 'neutral', findings: [] };

interface Asker {
  resolve(answer: Answer): void;
  onProgress(progress: Progress): void;
}

export class Engine {
  private worker: Worker | undefined = this.start();
  private asker: Asker | undefined;
  private last: Promise<unknown> = Promise.resolve();
  private stops = 0;

  ask(request: Exclude<Request, 'stop'>, onProgress: Asker['onProgress'] = () => undefined) {
    const { stops } = this;
    const send = () =>
      new Promise<Answer>((resolve) => {
        if (stops !== this.stops) return resolve(STOPPED);
        this.asker = { resolve, onProgress };
        (this.worker ??= this.start()).postMessage(request);
      });
    const answer = this.last.then(send);
    this.last = answer;
    return answer;
  }

  /** Ends the request in hand, and those that wait. */
  stop(): void {
    const { asker } = this;
    this.stops++;
    if (asker === undefined) return;
    this.worker?.postMessage('stop' satisfies Request);
    setTimeout(() => this.asker === asker && this.abandon(STOPPED), STOP_MILLISECONDS);
  }

  private start(): Worker {
    const worker = new Worker('engine.js');
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ('progress' in data) this.asker?.onProgress(data.progress);
      else this.answer(data.answer);
    };
    worker.onerror = ({ message = 'its engine could not be loaded' }) =>
      this.abandon({ summary: `ompf itself has failed: ${message}`, verdict: 'bad', findings: [] });
    return worker;
  }

  private answer(answer: Answer): void {
    const { asker } = this;
    this.asker = undefined;
    asker?.resolve(answer);
  }

  private abandon(answer: Answer): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.answer(answer);
  }
}
