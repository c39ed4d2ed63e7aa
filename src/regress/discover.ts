/** Finds the source files under the given paths, and the `ompf.json` that governs each. */

import fs from 'node:fs';
import path from 'node:path';
import { UsageError } from '../diagnostics/exit-codes.js';
import { onDisk } from '../host/node/file-names.js';
import { SOURCE_SUFFIX } from '../source/forms.js';
import { CONFIG_NAME, parseConfig, type Config } from './config.js';
import { filesUnder, kindOf } from '../host/node/folders.js';
import { isInside, shown } from './disk.js';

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
      config: file
        ? await parseConfig(fs.readFileSync(onDisk(file)), shown(cwd, file))
        : { version: 1 },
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
