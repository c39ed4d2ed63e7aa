/** Runs programs through the supervisor itself, for what the library does not show of a run. */

import { compile, execute, readSources, settingsOf, withPool } from './internals.js';

/** `options` are those of the library; `execution` adds to the supervisor's Execution. */
export function supervised(options, execution = {}, read = async () => undefined) {
  return withPool(async (pool) => {
    const { host } = pool;
    const settings = settingsOf({ env: {}, timeout: 30, ...options }, host, () => {});
    const { runnable, diagnostics } = compile(readSources(options, host), options, host);
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    let stdout = '';
    const streams = {
      read,
      write: (_, bytes) => void (stdout += Buffer.from(bytes)),
    };
    const { exitCode, diagnostic } = await execute(pool, {
      runnable,
      settings,
      streams,
      ...execution,
    });
    return { stdout, exitCode, diagnostic };
  });
}
