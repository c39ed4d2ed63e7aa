/** What was hot in the earlier runs of a program, and its optimised code, in the cache. */

import type { SourceLines } from '../diagnostics/diagnostic.js';
import type { Cache, Host } from '../host/host.js';
import type { ProgramOptions } from '../options/options.js';
import { OPTION_ROWS, type OptionName } from '../options/table.js';
import { createLog, Log } from '../wasm/store/log.js';

/** Every other option is part of a key. */
const ONLY_FOR_RUNNING: OptionName[] = ['threads', 'timeout', 'maxMemory', 'maxOutput', 'cache'];

export function cacheFor({ env, cache }: ProgramOptions, host: Host): Cache | undefined {
  return host.cache?.(env ?? host.environment(), cache);
}

export function optionsKey(options: ProgramOptions): string {
  return JSON.stringify(
    OPTION_ROWS.map(([name]) => (ONLY_FOR_RUNNING.includes(name) ? null : options[name])),
  );
}

export interface HotCodeEntry {
  log: SharedArrayBuffer;
  /** Keeps what has been added to the log. */
  save(): void;
}

export function hotCodeOf(lines: SourceLines, options: ProgramOptions, cache: Cache): HotCodeEntry {
  const texts = [...lines.values()].map((text) => text.join('\n'));
  const key = cache.digest(['hot code', optionsKey(options), ...texts]);
  const known = cache.read(key);
  const log = createLog(known);
  let saved = known?.length ?? 0;
  return {
    log,
    save() {
      const contents = new Log(log).contents();
      if (contents.length > saved) cache.write(key, contents);
      saved = contents.length;
    },
  };
}
