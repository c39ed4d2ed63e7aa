/** What `test` takes and gives. These names are public, and the results are also the JSON report. */

import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { ProgramOptions } from '../options/options.js';
import type { OptionValues } from '../options/table.js';

/** How a program is read and run. `ompf.json` has a key of the same name for each. */
export type CaseOptions = Omit<OptionValues, 'threads' | 'sandbox'> & {
  /** Each case is run with each of these team sizes. */
  threads?: number | readonly number[];
  /** At each team size, it is also run with the seeds from 1 to this. */
  seeds?: number;
  /** Keeps each case inside its scratch folder, and hides the environment. */
  sandbox?: boolean;
};

export interface TestOptions extends CaseOptions, Pick<ProgramOptions, 'cwd' | 'env' | 'signal'> {
  /** Programs, and folders to search for programs. */
  paths: readonly string[];
  /** Globs: only the cases that one of them matches are run. */
  only?: readonly string[];
  /** `K/N`: the Kth of N parts of the suite. */
  shard?: string;
  /** How many cases run at once; the cores unless given. */
  jobs?: number;
  /** Records the baselines that are missing or no longer match. */
  update?: boolean;
  /** A compiler, with any flags, whose programs say what is expected in place of the baselines. */
  reference?: string;
  /** A file to write a JUnit XML report to. */
  junit?: string;
  /** A file to write line coverage to, in LCOV's format. */
  coverage?: string;
  /** Receives each result, in the order of the suite. */
  onCase?: (result: CaseResult) => void;
  /** Called whenever a case starts or ends. */
  onProgress?: (progress: TestProgress) => void;
}

export interface TestProgress {
  done: number;
  total: number;
  running: string[];
}

export type CaseStatus = 'passed' | 'failed' | 'no-baseline' | 'recorded' | 'skipped';

export type FailureReason =
  /** Standard output or an output file is not what was expected. */
  | 'output'
  | 'exit-code'
  /** The source was refused, or the run ended in an error, or not in the expected one. */
  | 'diagnostic'
  | 'timeout'
  /** `check` did not report the expected codes. */
  | 'check'
  /** A team did not run a construct that is required, or ran one that is forbidden. */
  | 'construct'
  /** The reference compiler, or its program, failed. */
  | 'reference'
  /** A file of the case could not be read or written. */
  | 'file'
  | 'internal';

export interface CaseResult {
  name: string;
  status: CaseStatus;
  seconds: number;
  reason?: FailureReason;
  /** One line that says why the case did not simply pass. */
  message?: string;
  /** A short diff, or the diagnostics as text. */
  details?: string;
  diagnostics?: Diagnostic[];
  help?: string;
  /** A command that shows the failure again. */
  replay?: string;
  /** The team size and the seed of the run that failed. */
  threads?: number;
  seed?: number;
}

export interface TestSummary {
  passed: number;
  failed: number;
  noBaseline: number;
  recorded: number;
  skipped: number;
  /** The cases that an interruption kept from ending. */
  notRun: number;
}

/** How many lines have something to run, and how many of them some case ran. */
export interface CoverageSummary {
  lines: number;
  run: number;
  files: { file: string; lines: number; run: number }[];
}

export interface TestResult {
  /** The exit status of `ompf test`. */
  exitCode: number;
  seconds: number;
  summary: TestSummary;
  cases: CaseResult[];
  /** Present if coverage was asked for. */
  coverage?: CoverageSummary;
}
