/** `test`: hands the cases to the workers, and gathers the results. */

import fs from 'node:fs';
import path from 'node:path';
import { nodeHost } from '../host/node/host.js';
import { optimiseLater } from '../host/node/v8-flags.js';
import { Exit, UsageError } from '../diagnostics/exit-codes.js';
import { requireCount } from '../options/option.js';
import { settingsOf } from '../supervisor/settings.js';
import { MAX_SEED } from '../threads/seeded/random.js';
import type { CaseResult, CaseStatus, TestOptions, TestResult } from './api.js';
import { BaselineWriter } from './baselines.js';
import type { TestCase } from './test-case.js';
import { findCompiler } from './compiler.js';
import { Coverage } from './coverage.js';
import { Libraries } from './libraries.js';
import { makeFolder } from '../host/node/folders.js';
import { causeOf } from './disk.js';
import type { Verdict } from './judge.js';
import { junitReport } from './junit.js';
import { CaseWorker } from './case-worker.js';
import { findCases, shardFilter } from './selection.js';
import type { Context } from './case-program.js';

const FAILED = 1;
const MOST_JOBS = 1024;
const MANY_CASES = 8;

function validate(options: TestOptions): void {
  const { paths, jobs, seeds } = options;
  if (!Array.isArray(paths) || paths.length === 0) throw new UsageError('no path was given');
  requireCount('the number of jobs', jobs, 1, MOST_JOBS);
  requireCount('the number of seeds', seeds, 0, MAX_SEED);
  const teamSizes = [options.threads].flat();
  if (teamSizes.length === 0) throw new UsageError('the list of team sizes is empty');
  for (const threads of teamSizes) {
    settingsOf({ ...options, threads, sandbox: undefined }, nodeHost, () => undefined);
  }
}

function secondsSince(start: number): number {
  return Math.round(performance.now() - start) / 1000;
}

async function runCases(
  cases: readonly TestCase[],
  workers: readonly CaseWorker[],
  baselines: BaselineWriter,
  coverage: Coverage | undefined,
  { signal, onCase, onProgress }: TestOptions,
): Promise<CaseResult[]> {
  const results: (CaseResult | undefined)[] = cases.map(() => undefined);
  const running = new Set<string>();
  const queue = cases.entries();
  let done = 0;
  let told = 0;
  let broken = false;
  const progress = () => onProgress?.({ done, total: cases.length, running: [...running] });

  async function work(worker: CaseWorker): Promise<void> {
    for (const [index, testCase] of queue) {
      if (signal?.aborted) return;
      const { name, skip } = testCase;
      const start = performance.now();
      running.add(name);
      progress();
      const { lines = [], ...verdict }: Verdict = skip
        ? { status: 'skipped', message: skip }
        : await worker.judge(testCase);
      if (signal?.aborted || broken) return;
      coverage?.addCase(lines);
      const { status, ...rest } = baselines.write(name, verdict);
      results[index] = { name, status, seconds: secondsSince(start), ...rest };
      running.delete(name);
      if (++done === workers.length && cases.length >= MANY_CASES) optimiseLater();
      for (let next; (next = results[told]); told++) onCase?.(next);
      progress();
    }
  }

  const interrupt = () => workers.forEach((worker) => worker.interrupt());
  signal?.addEventListener('abort', interrupt);
  try {
    await Promise.all(workers.map(work));
  } finally {
    broken = true;
    signal?.removeEventListener('abort', interrupt);
    await Promise.all(workers.map((worker) => worker.close()));
  }
  for (const result of results.slice(told)) if (result) onCase?.(result);
  return results.filter((result) => result !== undefined);
}

export async function runSuite(options: TestOptions): Promise<TestResult> {
  const start = performance.now();
  const { signal, update = false, env = nodeHost.environment() } = options;
  const cwd = path.resolve(options.cwd ?? '.');
  validate(options);
  const inShard = shardFilter(options.shard);
  const all = await findCases(options, cwd);
  const chosen = all.filter(inShard);
  if (options.reference !== undefined && chosen.some((testCase) => testCase.options.sandbox)) {
    throw new UsageError('a sandbox cannot hold the programs that a reference compiler builds');
  }
  const reference =
    options.reference === undefined
      ? undefined
      : await findCompiler(options.reference, { cwd, env, signal });

  // A report that cannot be written is better refused now, and an old one must not outlive a crash.
  for (const file of [options.junit, options.coverage])
    if (file !== undefined) writeReport(file, cwd, '');
  const coverage = options.coverage === undefined ? undefined : new Coverage();

  const jobs = Math.min(options.jobs ?? nodeHost.cores, chosen.length);
  const cores = Math.max(Math.floor(nodeHost.cores / jobs), 1);
  const scratch = nodeHost.temporaryFolder();
  const context: Context = {
    cwd,
    env,
    scratchRoot: scratch.path,
    cores,
    update,
    reference,
    coverage: coverage !== undefined,
  };
  const workers = Array.from({ length: jobs }, () => new CaseWorker(context));
  const cases = await runCases(chosen, workers, new BaselineWriter(cwd), coverage, options).finally(
    scratch.remove,
  );

  const count = (status: CaseStatus) => cases.filter((result) => result.status === status).length;
  const summary = {
    passed: count('passed'),
    failed: count('failed'),
    noBaseline: count('no-baseline'),
    recorded: count('recorded'),
    skipped: count('skipped'),
    notRun: chosen.length - cases.length,
  };
  // A shard may well have nothing to run, but a whole suite may not.
  const foundNone = summary.skipped === all.length;
  const failed = foundNone || summary.failed + summary.noBaseline > 0;
  const exitCode = signal?.aborted ? Exit.interrupted : failed ? FAILED : Exit.ok;
  const result: TestResult = { exitCode, seconds: secondsSince(start), summary, cases };
  if (coverage && options.coverage !== undefined) {
    if (!signal?.aborted) coverage.addUnreached(chosen, new Libraries(cwd, nodeHost));
    result.coverage = coverage.summary();
    writeReport(options.coverage, cwd, coverage.lcov());
  }
  if (options.junit !== undefined) writeReport(options.junit, cwd, await junitReport(result));
  return result;
}

function writeReport(file: string, cwd: string, text: string): void {
  try {
    const target = path.resolve(cwd, file);
    makeFolder(path.dirname(target));
    fs.writeFileSync(target, text);
  } catch (error) {
    throw new UsageError(`cannot write ${file}: ${causeOf(error)}`);
  }
}
