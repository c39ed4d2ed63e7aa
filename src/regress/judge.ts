/** Runs one case and gives the verdict on it. It writes no baseline itself. */

import { severityOf } from '../diagnostics/codes.js';
import { printable } from '../diagnostics/render-text.js';
import type { Pool } from '../supervisor/pool.js';
import { adviceOnDifference, adviceOnExitCode } from './advice.js';
import type { CaseResult } from './api.js';
import { isMeantAsProgram, type TestCase } from './test-case.js';
import type { Libraries } from './libraries.js';
import { compareFile, compareText, differingNumbers, type Rules } from './compare.js';
import { CONFIG_NAME } from './config.js';
import { breachOf } from './constructs.js';
import { probedRun, type CoveredLine, type Probed } from './probed-run.js';
import { explain, requireCodes } from './diagnosis.js';
import { Failure } from './failure.js';
import { isFragment } from './includes.js';
import { runReference } from './reference.js';
import {
  CaseProgram,
  teamSizesOf,
  type Context,
  type RunRecord,
  type RunVariant,
} from './case-program.js';
import { Workspace, type RunOutputs } from './workspace.js';

export type Verdict = Omit<CaseResult, 'name' | 'seconds'> & {
  /** For coverage. */
  lines?: CoveredLine[];
  /** The baselines to write. */
  records?: { file: string; bytes: Uint8Array }[];
};

/** What the runs of a case are compared with. */
interface Expectation {
  contents: RunOutputs['contents'];
  exitCode: number;
  /** What a diff calls each of the contents. */
  labels: string[];
}

export async function judge(
  pool: Pool,
  testCase: TestCase,
  context: Context,
  libraries: Libraries,
  signal: AbortSignal,
): Promise<Verdict> {
  const workspace = new Workspace(testCase, context.cwd, context.scratchRoot);
  let runner: CaseRunner | undefined;
  try {
    const [missing] = testCase.missing;
    if (missing !== undefined) {
      const message = `${CONFIG_NAME} names ${workspace.shown(missing)}, and there is no such file`;
      throw new Failure('file', message);
    }
    const caseProgram = new CaseProgram(pool, workspace, context, libraries);
    runner = new CaseRunner(caseProgram, workspace, context, signal);
    return { ...(await runner.verdict()), lines: runner.probed?.lines };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { reason, message, particulars } = error;
    return { status: 'failed', reason, message, ...particulars, lines: runner?.probed?.lines };
  }
}

function describe({ threads, seed }: RunVariant): string {
  const team = `${threads} ${threads === 1 ? 'thread' : 'threads'}`;
  return seed === undefined ? team : `${team} and seed ${seed}`;
}

class CaseRunner {
  probed?: Probed;
  private readonly testCase: TestCase;
  private readonly baselines: RunOutputs['contents'];

  constructor(
    private readonly caseProgram: CaseProgram,
    private readonly workspace: Workspace,
    private readonly context: Context,
    private readonly signal: AbortSignal,
  ) {
    this.testCase = workspace.testCase;
    this.baselines = this.testCase.products.map(({ baseline }) => workspace.readIfThere(baseline));
  }

  async verdict(): Promise<Verdict> {
    const { testCase, workspace, caseProgram, signal } = this;
    if (this.isPartOfAnother()) {
      const { includer } = testCase;
      const why = includer ? `${workspace.shown(includer)} INCLUDEs it` : 'it has no main program';
      return { status: 'skipped', message: why };
    }
    const { coverage: everyLine } = this.context;
    const constructs = [...testCase.requires, ...testCase.forbids];
    const variant =
      constructs.length > 0 ? caseProgram.teamVariant() : caseProgram.variants().next().value;
    if (everyLine || constructs.length > 0) {
      this.probed = await probedRun(caseProgram, { everyLine, constructs, variant }, signal);
    }
    const verdict = await this.verdictOnRuns();
    const breach = this.probed && breachOf(this.probed.uses, testCase);
    if (!breach) return verdict;
    const { diagnostic } = this.probed ?? {};
    const particulars = { ...(diagnostic && explain(this.caseProgram, [diagnostic])), ...variant };
    throw new Failure('construct', breach, {
      ...particulars,
      replay: caseProgram.replay('test', variant),
    });
  }

  private async verdictOnRuns(): Promise<Verdict> {
    const { testCase, baselines, workspace } = this;
    const { reference, update } = this.context;
    if (testCase.check !== undefined) {
      await requireCodes(this.caseProgram, testCase.check, this.signal);
      // What a faulty program does in a plain run is a matter of luck, unless the case says.
      const isFaulty = testCase.check.some((code) => severityOf(code) === 'error');
      if (isFaulty && testCase.error === undefined) return { status: 'passed' };
    }

    const labels = testCase.products.map(({ baseline }) => workspace.shown(baseline));
    const stored = { contents: baselines, exitCode: testCase.exitCode ?? 0, labels };
    // A run that ends in an error is never recorded, so a baseline for it is up to the user.
    if (testCase.error !== undefined || testCase.products.length === 0) {
      await this.runAll(stored);
      return { status: 'passed' };
    }
    if (reference) {
      const [first] = this.caseProgram.variants();
      const expectation = await this.askReference(reference).catch((error: unknown) => {
        throw this.replayed(error, first);
      });
      if (update) return this.record(expectation);
      await this.runAll(expectation);
      return { status: 'passed' };
    }
    if (update) return this.record(await this.runAll(undefined));
    await this.runAll(stored);
    const absent = labels.filter((_, index) => baselines[index] === undefined);
    return absent.length === 0
      ? { status: 'passed' }
      : { status: 'no-baseline', message: `there is no ${absent.join(' and no ')}` };
  }

  private isPartOfAnother(): boolean {
    const { hasMain, lines } = this.caseProgram.compilation;
    const { includer, options } = this.testCase;
    if (isMeantAsProgram(this.testCase)) return false;
    const lineLength = options.lineLength === 'none' ? Infinity : options.lineLength;
    return !hasMain || (includer !== undefined && isFragment(lines, { ...options, lineLength }));
  }

  private async askReference(compiler: NonNullable<Context['reference']>): Promise<Expectation> {
    const { caseProgram, testCase, signal } = this;
    const { update } = this.context;
    const teamSizes = teamSizesOf(testCase.options)
      .slice(0, update ? undefined : 1)
      .map((threads) => caseProgram.teamSize({ threads, seed: undefined }));
    const { sources, env } = caseProgram;
    const runs = await runReference(this.workspace, { compiler, sources, env, teamSizes, signal });
    const label = (run: number) =>
      update
        ? `${compiler.name} with ${describe({ threads: teamSizes[run], seed: undefined })}`
        : compiler.name;
    const expectation = {
      contents: runs[0].contents,
      exitCode: testCase.exitCode ?? (update ? 0 : runs[0].exitCode),
      labels: testCase.products.map(() => label(0)),
    };
    runs.forEach((made, run) => this.compare(expectation, made, label(run)));
    return expectation;
  }

  /** With nothing expected, the first run says what the others must make. */
  private async runAll(given: Expectation | undefined): Promise<Expectation> {
    const { caseProgram, testCase } = this;
    const { runnable, diagnostics } = caseProgram.compilation;
    const [first] = caseProgram.variants();
    let expectation = given ?? { contents: [], exitCode: testCase.exitCode ?? 0, labels: [] };
    if (runnable === undefined) {
      if (diagnostics.some(({ code }) => code === testCase.error)) return expectation;
      const errors = diagnostics.filter(({ severity }) => severity === 'error');
      throw new Failure('diagnostic', 'the source was refused', {
        ...explain(this.caseProgram, errors),
        replay: caseProgram.replay('run', first),
      });
    }
    let passes = 0;
    for (const variant of caseProgram.variants()) {
      const ran = await caseProgram.run(runnable, variant, this.signal);
      const label = `ompf with ${describe(variant)}`;
      if (!given && passes === 0) {
        const labels = ran.contents.map(() => label);
        expectation = { ...expectation, contents: ran.contents, labels };
      }
      try {
        this.checkEnding(ran);
        this.compare(expectation, ran, label);
      } catch (error) {
        const varies = `, with ${describe(variant)} but not with ${describe(first)}`;
        throw this.replayed(error, variant, passes > 0 ? varies : '');
      }
      passes++;
    }
    return expectation;
  }

  /** Adds to a Failure which run it was, and how to repeat that. */
  private replayed(error: unknown, variant: RunVariant, circumstance = ''): unknown {
    if (!(error instanceof Failure)) return error;
    const { reason, message, particulars } = error;
    const replay = this.caseProgram.replay('run', variant);
    return new Failure(reason, message + circumstance, { ...particulars, ...variant, replay });
  }

  private checkEnding({ diagnostic }: RunRecord): void {
    const { error } = this.testCase;
    if (diagnostic?.code === error) return;
    if (diagnostic === undefined) {
      throw new Failure('diagnostic', `the run did not end in error[${error}]`);
    }
    const { code, message } = diagnostic;
    const particulars = explain(this.caseProgram, [diagnostic]);
    if (code === 'timeout' || code === 'internal') throw new Failure(code, message, particulars);
    const instead = error === undefined ? '' : ` instead of error[${error}]`;
    throw new Failure('diagnostic', `the run ended in error[${code}]${instead}`, particulars);
  }

  private compare(expectation: Expectation, made: RunOutputs, label: string): void {
    const { products, error, exitCode } = this.testCase;
    if (error === undefined && made.exitCode !== expectation.exitCode) {
      const help = adviceOnExitCode(made.exitCode);
      throw new Failure(
        'exit-code',
        `the exit code is ${made.exitCode} instead of ${expectation.exitCode}`,
        exitCode === undefined && expectation.exitCode === 0 ? { help } : {},
      );
    }
    products.forEach(({ file }, index) => {
      const [expected, actual] = [expectation.contents[index], made.contents[index]];
      if (actual === undefined) throw new Failure('output', `${label} did not write ${file}`);
      if (expected === undefined) return;
      const difference = (more?: Rules) => this.difference(index, expected, actual, more);
      const rows = difference();
      if (!rows) return;
      const program = this.caseProgram.compilation.runnable?.program;
      const heading = [`--- ${expectation.labels[index]}`, `+++ ${label}`].map(printable);
      throw new Failure('output', `${file ?? 'the output'} differs`, {
        details: [...heading, ...rows].join('\n'),
        help: adviceOnDifference(
          program,
          (more) => !difference(more),
          differingNumbers(expected, actual, this.testCase.rules),
        ),
      });
    });
  }

  private difference(index: number, expected: Uint8Array, actual: Uint8Array, more?: Rules) {
    const { products, rules } = this.testCase;
    return (products[index].file ? compareFile : compareText)(expected, actual, {
      ...rules,
      ...more,
    });
  }

  /** A baseline that still matches is left alone, so that times and last digits do not churn. */
  private record({ contents }: Expectation): Verdict {
    const records = this.testCase.products.flatMap(({ baseline: file }, index) => {
      const [stored, bytes] = [this.baselines[index], contents[index]];
      return bytes && (!stored || this.difference(index, stored, bytes)) ? [{ file, bytes }] : [];
    });
    if (records.length === 0) return { status: 'passed' };
    const files = records.map(({ file }) => this.workspace.shown(file));
    return { status: 'recorded', message: `wrote ${files.join(' and ')}`, records };
  }
}
