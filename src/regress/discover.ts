/** Finds the source files under the given paths, and the `ompf.json` that governs each. */

import fs from 'node:fs';
import path from 'node:path';
import { UsageError } from '../diagnostics/exit-codes.js';
import { CONFIG_NAME, parseConfig, type Config } from './config.js';
import { filesUnder, isInside, kindOf, shown } from './disk.js';

export const SOURCE_SUFFIX = /\.(?:f|for|f77|ftn)$/i;

const INCLUDE_LINE = /^(?:[c*!]\$)?[ \t]*include[ \t]*(['"])(.+?)\1/gim;

/** The files of one `ompf.json`, or of one folder that has none above it. */
export interface Suite {
  /** What the paths and the globs of the configuration start from. */
  root: string;
  config: Config;
  /** The source files that were asked for. */
  sources: Set<string>;
  /** The folders that were asked for and that hold a part of this suite. */
  folders: string[];
}

export async function findSuites(paths: readonly string[], cwd: string): Promise<Suite[]> {
  const suites = new Map<string, Suite>();
  const byFolder = new Map<string, Suite>();

  async function suiteOf(folder: string): Promise<Suite> {
    const known = byFolder.get(folder);
    if (known) return known;
    const file = nearestConfig(folder);
    const root = file ? path.dirname(file) : folder;
    const suite = suites.get(root) ?? {
      root,
      config: file ? await parseConfig(fs.readFileSync(file), shown(cwd, file)) : { version: 1 },
      sources: new Set(),
      folders: [],
    };
    suites.set(root, suite);
    byFolder.set(folder, suite);
    return suite;
  }

  for (const given of paths) {
    const named = path.resolve(cwd, given);
    if (!kindOf(named)) throw new UsageError(`cannot read ${given}: no such file or folder`);
    const start = path.basename(named) === CONFIG_NAME ? path.dirname(named) : named;
    const isFolder = kindOf(start) === 'folder';
    if (isFolder) (await suiteOf(start)).folders.push(start);
    for (const file of isFolder ? filesUnder(start) : [start]) {
      const folder = path.dirname(file);
      if (SOURCE_SUFFIX.test(file)) (await suiteOf(folder)).sources.add(file);
      else if (path.basename(file) === CONFIG_NAME) (await suiteOf(folder)).folders.push(folder);
    }
  }
  return [...suites.values()];
}

function nearestConfig(folder: string): string | undefined {
  const file = path.join(folder, CONFIG_NAME);
  if (kindOf(file) === 'file') return file;
  return path.dirname(folder) === folder ? undefined : nearestConfig(path.dirname(folder));
}

export function wasAskedFor({ folders }: Suite, file: string): boolean {
  return folders.some((folder) => isInside(folder, file));
}

/** The files that these INCLUDE at any depth, each with its includer. A scan is enough for that. */
export function includedFiles(
  programs: Iterable<{ sources: readonly string[]; includeDirs: readonly string[] }>,
): Map<string, string> {
  const included = new Map<string, string>();
  const scan = (file: string, folders: readonly string[]): void => {
    for (const [, , name] of textOf(file).matchAll(INCLUDE_LINE)) {
      const found = [path.dirname(file), ...folders]
        .map((folder) => path.resolve(folder, name.trim()))
        .find((candidate) => kindOf(candidate) === 'file');
      if (found === undefined || found === file || included.has(found)) continue;
      included.set(found, file);
      scan(found, folders);
    }
  };
  for (const { sources, includeDirs } of programs) {
    for (const source of sources) scan(source, [path.dirname(source), ...includeDirs]);
  }
  return included;
}

/** A file that cannot be read is its own case's failure, and not the suite's. */
function textOf(file: string): string {
  try {
    return fs.readFileSync(file, 'latin1');
  } catch {
    return '';
  }
}
