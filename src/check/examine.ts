/** Reads one version of a program, and runs it under observation. */

import { compileParsed, parse, type Compilation } from '../compile/compile.js';
import { locateFinding } from '../compile/locate.js';
import { resolveSources } from '../compile/translate.js';
import { hasErrors, inSourceOrder, isSamePlace } from '../diagnostics/diagnostic.js';
import type { Diagnostic, SourceLines } from '../diagnostics/diagnostic.js';
import type { Linked } from '../link/archive.js';
import type { ProgramOptions } from '../options/options.js';
import { eachStatement } from '../program/tree.js';
import type { Program } from '../program/program.js';
import type { Settings } from '../supervisor/job.js';
import type { Pool } from '../supervisor/pool.js';
import type { Streams } from '../supervisor/streams.js';
import type { SourceFile } from '../syntax/parse.js';
import { Catalogue } from './reading/catalogue.js';
import { lostValues } from './reading/lost-values.js';
import { Trials, withSeveralTeams } from './runs/trials.js';
import { hasRegion, Outline } from './source/outline.js';
import { missingParallelism, WRITE_PARALLEL_DO } from './source/parallelism.js';
import { reductionMistakes } from './source/reductions.js';
import { scopingMistakes } from './source/scoping.js';
import { checkByRunning, type RunReport, type Subject } from './stages.js';

/** What all the examinations of one check share. */
export interface Checker {
  pool: Pool;
  options: ProgramOptions;
  settings: Settings;
  input: () => Streams['read'];
  /** On the clock of `performance.now`. */
  deadline: number;
  onTick: () => void;
}

export interface Reading extends Compiled {
  /** Absent if the source is refused. */
  subject: Subject | undefined;
}

export interface Examined extends Reading {
  diagnostics: Diagnostic[];
  lines: SourceLines;
  runs: RunReport | undefined;
}

function hasOpenMp({ procedures }: Program): boolean {
  let found = procedures.some(({ kind }) => kind === 'region' || kind === 'task');
  for (const { body } of procedures)
    eachStatement(body, ({ kind }) => (found ||= kind === 'workshare'));
  return found;
}

/** For a caller that has parsed and compiled the program already, perhaps in another folder. */
export interface Compiled {
  parsed: Linked;
  compilation: Compilation;
}

export function read(checker: Checker, given: SourceFile[] | Compiled): Reading {
  const { pool, options, deadline, input } = checker;
  const parsed = Array.isArray(given) ? parse(given, options, pool.host) : given.parsed;
  const compilation = Array.isArray(given) ? compileParsed(parsed, options) : given.compilation;
  const { runnable } = compilation;
  if (runnable === undefined) return { parsed, compilation, subject: undefined };
  const needsTree = options.openmp === false || hasOpenMp(runnable.program);
  const tree = needsTree ? resolveSources(parsed, options).program : undefined;
  const outline = tree && new Outline(tree);
  const hasTeamsInTarget = outline?.all('parallel').some(({ node, around }) => {
    return node.league === 'teams' && hasRegion(around);
  });
  const settings = hasTeamsInTarget ? withSeveralTeams(checker.settings) : checker.settings;
  const catalogue = new Catalogue(runnable.program);
  const trials = new Trials(pool, runnable, catalogue, options, settings, deadline, input);
  trials.onTick = checker.onTick;
  return {
    parsed,
    compilation,
    subject: { runnable, catalogue, trials, outline },
  };
}

/** A `brief` examination is that of an edit which is being tried. */
export async function examine(reading: Reading, brief: boolean): Promise<Examined> {
  const { compilation, subject } = reading;
  const { lines, diagnostics, checkOnly } = compilation;
  const found = [...diagnostics, ...checkOnly];
  let runs: RunReport | undefined;
  if (subject !== undefined) {
    const { runnable, catalogue, outline } = subject;
    const readers = [reductionMistakes, scopingMistakes, missingParallelism];
    const lost = lostValues(catalogue, runnable.sites).map((finding) =>
      locateFinding(finding, runnable),
    );
    const seen = outline ? readers.flatMap((reader) => reader(outline)) : [];
    const isExplained = hasErrors(checkOnly) || lost.length + seen.length > 0;
    runs = await checkByRunning(subject, { isExplained, brief });
    const isRead = (it: Diagnostic) => [...checkOnly, ...seen].some((other) => isSame(other, it));
    const kept = seen.filter((it) => !explainsRaces(it, runs?.diagnostics ?? []));
    found.push(...lost, ...kept, ...runs.diagnostics.filter((it) => !isRead(it)));
  }
  return { ...reading, diagnostics: inSourceOrder(found, lines), lines, runs };
}

function isSame(a: Diagnostic, b: Diagnostic): boolean {
  return a.code === b.code && a.file === b.file && a.line === b.line;
}

/** A loop that every thread runs is one mistake with its races, whose help then says so. */
function explainsRaces(found: Diagnostic, others: readonly Diagnostic[]): boolean {
  if (found.help !== WRITE_PARALLEL_DO) return false;
  const [region] = found.related ?? [];
  const races = others.filter(({ code, related = [] }) => {
    return code === 'data-race' && related.some((it) => isSamePlace(it, region));
  });
  for (const race of races) {
    if (race.help?.startsWith('every thread')) continue;
    race.help = `every thread runs the whole loop at line ${found.line}: ${found.help}, and then ${race.help}`;
  }
  return races.length > 0;
}
