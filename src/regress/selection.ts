/** Which cases a `test` runs: those that are found, that `only` matches, and that are in the shard. */

import path from 'node:path';
import { UsageError } from '../diagnostics/exit-codes.js';
import { SOURCE_SUFFIX } from '../source/forms.js';
import type { TestOptions } from './api.js';
import { caseOptionsOf, casesOf, type TestCase } from './cases.js';
import { findSuites } from './discover.js';
import { causeOf, shown, withSlashes } from './disk.js';
import { Globs } from './globs.js';

/** Cases go to the shards round-robin, since neighbours tend to take alike times. */
export function shardFilter(shard = '1/1'): (_: unknown, index: number) => boolean {
  const [part, parts] = /^(\d+)\/(\d+)$/.exec(shard)?.slice(1).map(Number) ?? [0, 0];
  if (part < 1 || part > parts) {
    throw new UsageError(`the shard must be K/N with K from 1 to N, as in 2/4, not ${shard}`);
  }
  return (_, index) => index % parts === part - 1;
}

export async function findCases(options: TestOptions, cwd: string): Promise<TestCase[]> {
  const globs = await Globs.load();
  const isChosen = ({ name, root, path: file }: TestCase) =>
    options.only?.some((pattern) =>
      [name, withSlashes(path.relative(root, file)), path.basename(file)].some(
        (known) => pattern && globs.selects(pattern, known, known.replace(SOURCE_SUFFIX, '')),
      ),
    ) ?? true;
  try {
    const suites = await findSuites(options.paths, cwd);
    return casesOf(suites, caseOptionsOf(options), globs, cwd).filter(isChosen);
  } catch (error) {
    const { path: file } = error as NodeJS.ErrnoException;
    throw file ? new UsageError(`cannot read ${shown(cwd, file)}: ${causeOf(error)}`) : error;
  }
}
