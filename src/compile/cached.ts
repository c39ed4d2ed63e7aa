/** Compiling for a plain run, with what an earlier run of the same program has left in the cache. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Cache, Codec, Host } from '../host/host.js';
import { fileScope, type ProgramOptions } from '../options/options.js';
import { OPTION_ROWS, type OptionName } from '../options/table.js';
import type { SourceFile } from '../syntax/parse.js';
import { compile, type Compilation } from './compile.js';
import { cacheFor, type HotCodeEntry, hotCodeOf } from './hot-code.js';
import { inSharedBuffer, pack, type PackedProgram, unpack } from './packed.js';
import { type Reading, recordingHost, stillHolds } from './readings.js';

/** A program smaller than this is compiled in less time than it takes to look for it. */
const FEWEST_BYTES = 1000;

/** Every other option is part of a key. */
const ONLY_FOR_RUNNING: OptionName[] = ['threads', 'timeout', 'maxMemory', 'maxOutput', 'cache'];

interface Cached {
  readings: Reading[];
  packed: PackedProgram;
  sites: Place[];
  rest: Omit<Compilation, 'runnable'>;
}

export interface CachedCompilation {
  compilation: Compilation;
  hotCode?: HotCodeEntry;
}

function optionsKey(options: ProgramOptions): string {
  return JSON.stringify(
    OPTION_ROWS.map(([name]) => (ONLY_FOR_RUNNING.includes(name) ? null : options[name])),
  );
}

function keyOf(sources: SourceFile[], options: ProgramOptions, host: Host, cache: Cache): string {
  const texts = sources.flatMap(({ name, bytes }) => [name, bytes]);
  return cache.digest([optionsKey(options), JSON.stringify(fileScope(options, host)), ...texts]);
}

function restored({ packed: kept, sites, rest }: Cached, codec: Codec): Compilation {
  const packed = { ...kept, code: inSharedBuffer([kept.code]) };
  return { ...rest, runnable: { program: unpack(packed, codec), sites, packed } };
}

function withPacked(compilation: Compilation, codec: Codec): Compilation {
  const { runnable } = compilation;
  if (runnable === undefined) return compilation;
  return { ...compilation, runnable: { ...runnable, packed: pack(runnable.program, codec) } };
}

export function compileCached(
  sources: SourceFile[],
  options: ProgramOptions,
  host: Host,
): CachedCompilation {
  const { codec } = host;
  const size = sources.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const isSmall = size < FEWEST_BYTES && !options.link?.length;
  if (codec === undefined || isSmall) return { compilation: compile(sources, options, host) };
  const cache = cacheFor(options, host);
  if (!cache) return { compilation: withPacked(compile(sources, options, host), codec) };

  const key = keyOf(sources, options, host, cache);
  const hotCodeFor = (readings: Reading[]) => hotCodeOf([key, JSON.stringify(readings)], cache);
  const found = cache.read(key);
  const entry = found && (codec.decode(found) as Cached);
  if (entry?.readings.every((reading) => stillHolds(reading, host, cache))) {
    return { compilation: restored(entry, codec), hotCode: hotCodeFor(entry.readings) };
  }

  const readings: Reading[] = [];
  const recorder = recordingHost(host, cache, readings);
  const compilation = withPacked(compile(sources, options, recorder), codec);
  const { runnable, ...rest } = compilation;
  if (!runnable?.packed) return { compilation };
  const packed = { ...runnable.packed, code: runnable.packed.code.slice() };
  const { sites } = runnable;
  cache.write(key, codec.encode({ rest, readings, packed, sites } satisfies Cached));
  return { compilation, hotCode: hotCodeFor(readings) };
}
