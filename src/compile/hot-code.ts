/** The code that the hot tier has made in earlier runs of a program, in the cache. */

import type { Cache, Host } from '../host/host.js';
import type { ProgramOptions } from '../options/options.js';
import { createLog, Log } from '../wasm/store/log.js';

export function cacheFor({ env, cache }: ProgramOptions, host: Host): Cache | undefined {
  return host.cache?.(env ?? host.environment(), cache);
}

export interface HotCodeEntry {
  log: SharedArrayBuffer;
  /** Keeps what a run has added to the log, and makes that ready for the next. */
  save(): void;
}

/** Stored code is run unchecked, so `identity` must settle every node of the Program. */
export function hotCodeOf(identity: (string | Uint8Array)[], cache: Cache): HotCodeEntry {
  const key = cache.digest(['hot code', ...identity]);
  const known = cache.read(key);
  let saved = known?.length ?? 0;
  return {
    log: createLog(known),
    save() {
      const contents = new Log(this.log).contents();
      if (contents.length > saved) cache.write(key, contents);
      saved = contents.length;
      // A thread that was killed may have left a claim, or half a record.
      this.log = createLog(contents);
    },
  };
}
