/** The entry of the engine: it compiles, supervises and checks, one request after another. */

import { UsageError } from '../../diagnostics/exit-codes.js';
import { browserHost } from '../../host/browser/host.js';
import { ResourceError } from '../../host/host.js';
import { Pool } from '../../supervisor/pool.js';
import { perform } from '../engine/actions.js';
import type { Answer, Progress, Reply, Request } from '../messages.js';

const PROGRESS_MILLISECONDS = 100;

/** So many workers start while the student reads. */
const USUAL_TEAM = 4;

const tell = (reply: Reply) => postMessage(reply);

async function textOf(name: string): Promise<string> {
  const response = await fetch(name);
  if (!response.ok) throw new ResourceError(`${name} could not be loaded; reload the page`);
  return response.text();
}

async function start() {
  const [thread, script, style] = await Promise.all(
    ['thread.js', 'trace-page.js', 'trace-page.css'].map(textOf),
  );
  // Fetched once, so that a team starts without the network, and from the engine's own release.
  const threadScript = URL.createObjectURL(new Blob([thread], { type: 'text/javascript' }));
  const host = browserHost(threadScript, { 'trace-page.js': script, 'trace-page.css': style });
  const pool = new Pool(host);
  for (let id = 0; id < USUAL_TEAM; id++) pool.worker(id);
  return { host, pool };
}

function failure(error: unknown): Answer {
  const message = error instanceof Error ? error.message : String(error);
  const isExpected = error instanceof UsageError || error instanceof ResourceError;
  const summary = isExpected
    ? `That cannot be done: ${message}.`
    : `ompf itself has failed: ${message}`;
  return { summary, verdict: 'bad', findings: [] };
}

const started = start();

async function answer({ task, work }: Exclude<Request, 'stop'>, signal: AbortSignal) {
  let latest: (() => Progress) | undefined;
  const timer = setInterval(() => {
    if (latest) tell({ progress: latest() });
    latest = undefined;
  }, PROGRESS_MILLISECONDS);
  const report = (progress: () => Progress) => void (latest = progress);
  const result = await started
    .then((machine) => perform(task, { ...machine, work, signal, report }))
    .catch(failure);
  clearInterval(timer);
  tell({ answer: result });
}

let stopper = new AbortController();

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  if (data === 'stop') return stopper.abort();
  stopper = new AbortController();
  void answer(data, stopper.signal);
});
