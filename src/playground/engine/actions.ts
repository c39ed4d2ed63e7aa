/** What each button of the page does: a call of the core, and its result in words. */

import { checkOn } from '../../check/check.js';
import { summaryOf } from '../../check/text-report.js';
import { compile, readSources } from '../../compile/compile.js';
import { hasErrors, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { Exit } from '../../diagnostics/exit-codes.js';
import { plural } from '../../diagnostics/plural.js';
import { renderDiagnostic } from '../../diagnostics/render.js';
import { explain } from '../../explain/explain.js';
import { renderCatalogue, renderExplanation } from '../../explain/render.js';
import { exploreOn } from '../../explore/explore.js';
import type { ExploreOutcome } from '../../explore/outcomes.js';
import { renderProgress } from '../../explore/report.js';
import type { BrowserHost } from '../../host/browser/host.js';
import type { ProgramOptions } from '../../options/options.js';
import { runOn } from '../../run/run.js';
import { tooDeep } from '../../runtime/frames.js';
import { formOf } from '../../source/forms.js';
import { stepsOn } from '../../steps/steps.js';
import type { Pool } from '../../supervisor/pool.js';
import type { Task } from '../commands.js';
import type { Answer, Finding, Outcome, Progress } from '../messages.js';
import type { Work } from '../work.js';
import { Output } from './output.js';

/** In megabytes. A browser ends the whole page when it runs out of memory. */
const LIMITS = { maxMemory: 512, maxOutput: 8 };
const MOST_OUTCOMES = 50;
const TIMELINE = 'ompf timeline.html';

export interface Job {
  pool: Pool;
  host: BrowserHost;
  work: Work;
  signal: AbortSignal;
  /** It is called only as often as the page is told. */
  report(progress: () => Progress): void;
}

function optionsOf({ work, signal }: Job): ProgramOptions {
  const { name, source: text, stdin, threads, memory } = work;
  const form = work.form === formOf(name, {}) ? undefined : work.form;
  return { files: [{ name, text }], form, stdin, threads, memory, signal, ...LIMITS };
}

function orderOf({ seed, schedule }: Work) {
  return schedule === undefined ? { seed } : { schedule };
}

function findingOf({ work }: Job, diagnostic: Diagnostic): Finding {
  const lines = new Map([[work.name, work.source.split('\n')]]);
  const text = renderDiagnostic({ ...diagnostic, replay: undefined, fix: undefined }, lines, {
    color: false,
  });
  return { diagnostic, details: text.slice(text.indexOf('\n') + 1).trimEnd() };
}

function findingsOf(job: Job, diagnostics: Diagnostic[]): Finding[] {
  return diagnostics.map((diagnostic) => findingOf(job, diagnostic));
}

function refusal(job: Job, diagnostics: Diagnostic[]): Answer {
  const summary = 'The program cannot be run as it is.';
  return { summary, verdict: 'bad', findings: findingsOf(job, diagnostics) };
}

function read(job: Job): Answer {
  const options = optionsOf(job);
  const { diagnostics } = compile(readSources(options, job.host), options, job.host);
  return { summary: '', verdict: 'neutral', findings: findingsOf(job, diagnostics) };
}

function endingOf(
  exitCode: number,
  diagnostics: Diagnostic[],
): Pick<Answer, 'summary' | 'verdict'> {
  if (exitCode === Exit.interrupted) return { summary: 'Stopped.', verdict: 'neutral' };
  if (hasErrors(diagnostics)) return { summary: 'The run ended in an error.', verdict: 'bad' };
  const status = exitCode === Exit.ok ? '' : `, with exit status ${exitCode}`;
  return { summary: `The program ran to its end${status}.`, verdict: 'neutral' };
}

/** A browser's stack is small, and compiled code needs far less of it than the tree walker. */
async function run(job: Job, trace?: string): Promise<Answer> {
  const answer = await runWith(job, trace, 'auto');
  const isTooDeep = ({ diagnostic }: Finding) =>
    diagnostic.message.startsWith(tooDeep().finding.message);
  if (!answer.findings.some(isTooDeep) || answer.replay || job.work.schedule !== undefined)
    return answer;
  job.host.disk.erase();
  return runWith(job, trace, 'wasm');
}

async function runWith(
  job: Job,
  trace: string | undefined,
  engine: ProgramOptions['engine'],
): Promise<Answer> {
  const { disk } = job.host;
  const output = new Output();
  const { exitCode, diagnostics, seed } = await runOn(job.pool, {
    ...optionsOf(job),
    ...orderOf(job.work),
    trace,
    engine,
    onOutput(_, bytes) {
      output.write(bytes);
      job.report(() => ({ output: output.text }));
    },
  });
  if (exitCode === Exit.refused && hasErrors(diagnostics)) return refusal(job, diagnostics);
  const files = disk.names().map((name) => ({ name, bytes: disk.readFile(name) }));
  const { summary, verdict } = endingOf(exitCode, diagnostics);
  return {
    summary: seed === undefined ? summary : `${summary} The seed was ${seed}.`,
    verdict,
    findings: findingsOf(job, diagnostics),
    output: output.text,
    replay: seed === undefined ? undefined : `ompf run --seed ${seed}`,
    files: files.filter(({ name }) => name !== trace),
    timeline: files.find(({ name }) => name === trace)?.bytes,
  };
}

async function step(job: Job): Promise<Answer> {
  const result = await stepsOn(job.pool, { ...optionsOf(job), ...orderOf(job.work) });
  const { steps, moves, schedule, truncated, exitCode, diagnostics } = result;
  if (exitCode === Exit.refused && hasErrors(diagnostics)) return refusal(job, diagnostics);
  const findings = findingsOf(job, diagnostics);
  return {
    summary: '',
    verdict: 'neutral',
    findings,
    recording: { steps, moves, schedule, truncated },
  };
}

async function check(job: Job): Promise<Answer> {
  const examination = await checkOn(job.pool, {
    ...optionsOf(job),
    onProgress: ({ seconds, budget }) =>
      job.report(() => ({ text: `${Math.floor(seconds)} s of at most ${budget} s` })),
  });
  const { diagnostics, partial } = examination.result;
  return {
    summary: summaryOf(examination).replace(' (--timeout sets it)', ''),
    verdict: hasErrors(diagnostics) ? 'bad' : partial ? 'neutral' : 'good',
    findings: findingsOf(job, diagnostics),
  };
}

async function explore(job: Job, { runs, all }: Task): Promise<Answer> {
  const { result } = await exploreOn(job.pool, {
    ...optionsOf(job),
    runs,
    all,
    onProgress: ({ done, runs, outcomes }) =>
      job.report(() => ({
        text: renderProgress(done, runs, outcomes, all),
        share: all ? undefined : done / runs,
      })),
  });
  const { outcomes, exitCode, diagnostics } = result;
  if (exitCode === Exit.refused) return refusal(job, diagnostics);

  const outcomeOf = ({ stdout, stderr, count, diagnostic, replay }: ExploreOutcome): Outcome => ({
    heading: all ? '' : `${count} of ${plural(result.runs, 'run')}`,
    output: new Output().add(stdout + (stderr ?? '')).text,
    finding: diagnostic && findingOf(job, diagnostic),
    replay,
  });
  const sentences = [
    exitCode === Exit.interrupted && 'Stopped.',
    `${plural(outcomes.length, 'outcome')} in ${plural(result.runs, 'run')}.`,
    outcomes.length > MOST_OUTCOMES && `The first ${MOST_OUTCOMES} are shown.`,
    !all && 'This samples the possible orders; there may be other outcomes.',
    result.complete === true && 'These are all the outcomes, for this input and team size.',
    result.complete === false &&
      'The search is not complete: try fewer threads, or a smaller input.',
    result.memory === 'native' && 'A missing FLUSH shows only with relaxed memory.',
  ];
  return {
    summary: sentences.filter(Boolean).join(' '),
    verdict: 'neutral',
    findings: findingsOf(job, diagnostics),
    isSample: !all,
    outcomes: outcomes.slice(0, MOST_OUTCOMES).map(outcomeOf),
  };
}

function explanation({ code }: Task): Answer {
  const output = code === undefined ? renderCatalogue() : renderExplanation(explain(code));
  return {
    summary: `The rule behind ${code ?? 'each code'}`,
    verdict: 'neutral',
    findings: [],
    output,
  };
}

export async function perform(task: Task | { action: 'compile' }, job: Job): Promise<Answer> {
  job.host.disk.erase();
  switch (task.action) {
    case 'compile':
      return read(job);
    case 'run':
      return run(job);
    case 'step':
      return step(job);
    case 'timeline':
      return run(job, TIMELINE);
    case 'check':
      return check(job);
    case 'explore':
      return explore(job, task);
    case 'explain':
      return explanation(task);
  }
}
