/** Ctrl-C, and the signals with which `timeout`, a batch system or a closed terminal ends a job. */

import { isStalled } from './stdio.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** `npx` and `timeout` pass on a signal that the whole process group has had already. */
const ECHO_MILLISECONDS = 500;

/** Long enough for a run to stop its threads and close its files. */
const STALL_MILLISECONDS = 3000;

/**
 * Aborted by the first of the signals. A second one ends the process at once. A batch system may
 * send no second one, so the first also ends a process whose output nobody takes.
 */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const restoreDefaults = () => SIGNALS.forEach((name) => process.off(name, abort));
  function abort(name: NodeJS.Signals): void {
    controller.abort();
    setTimeout(restoreDefaults, ECHO_MILLISECONDS).unref();
    if (name === 'SIGINT') return;
    const endIfStalled = () => isStalled(STALL_MILLISECONDS) && process.kill(process.pid, name);
    setInterval(endIfStalled, STALL_MILLISECONDS).unref();
  }
  for (const name of SIGNALS) process.on(name, abort);
  return controller.signal;
}
