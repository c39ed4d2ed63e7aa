/** Which cases a `test` runs: those that are found, that `only` matches, and that are in the shard. */

import path from 'node:path';
import { UsageError } from '../diagnostics/exit-codes.js';
import { nodeHost } from '../host/node/host.js';
import { SOURCE_SUFFIX } from '../source/forms.js';
import type { TestOptions } from './api.js';
import { caseOptionsOf, casesOf } from './cases.js';
import { isMeantAsProgram, type TestCase } from './test-case.js';
import { Failure } from './failure.js';
import { Libraries } from './libraries.js';
import { findSuites } from './discover.js';
import { withSlashes } from '../host/node/folders.js';
import { causeOf, shown } from './disk.js';
import { Globs } from '../host/node/globs.js';

/** Cases go to the shards round-robin, since neighbours tend to take alike times. */
export function shardFilter(shard = '1/1'): (_: unknown, index: number) => boolean {
  const [part, parts] = /^(\d+)\/(\d+)$/.exec(shard)?.slice(1).map(Number) ?? [0, 0];
  if (part < 1 || part > parts) {
    throw new UsageError(`the shard must be K/N with K from 1 to N, as in 2/4, not ${shard}`);
  }
  return (_, index) => index % parts === part - 1;
}

function withoutLibraries(cases: TestCase[], cwd: string): TestCase[] {
  const linked = new Set([...new Set(cases.map(({ link }) => link))].flat());
  const libraries = new Libraries(cwd, nodeHost);
  return cases.filter((testCase) => {
    if (!linked.has(testCase.path) || isMeantAsProgram(testCase)) return true;
    try {
      return libraries.fileOf(testCase, testCase.path).outline.mayHaveMain;
    } catch (error) {
      if (error instanceof Failure) return true;
      throw error;
    }
  });
}

export async function findCases(options: TestOptions, cwd: string): Promise<TestCase[]> {
  const globs = new Globs();
  const isChosen = ({ name, root, path: file }: TestCase) =>
    options.only?.some((pattern) =>
      [name, shown(cwd, file), withSlashes(path.relative(root, file)), path.basename(file)].some(
        (known) => pattern && globs.selects(pattern, known, known.replace(SOURCE_SUFFIX, '')),
      ),
    ) ?? true;
  try {
    const suites = await findSuites(options.paths, cwd);
    const cases = casesOf(suites, caseOptionsOf(options), globs, cwd);
    return withoutLibraries(cases, cwd).filter(isChosen);
  } catch (error) {
    const { path: file } = error as NodeJS.ErrnoException;
    throw file ? new UsageError(`cannot read ${shown(cwd, file)}: ${causeOf(error)}`) : error;
  }
}
