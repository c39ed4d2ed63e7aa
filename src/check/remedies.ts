/**
 * Tries remedies before they are offered. An edit holds if the edited program no longer has the mistake,
 * has no new one, and prints what the serial program prints wherever that is a guide.
 */

import { hasErrors, type Diagnostic, type Edit, type Place } from '../diagnostics/diagnostic.js';
import { formOf } from '../source/forms.js';
import type { SourceFile } from '../syntax/parse.js';
import { examine, read, type Checker, type Examined } from './examine.js';
import { candidatesOf, raceCandidates, type Candidate } from './fixes/candidates.js';
import { Directive } from './fixes/directive.js';
import { SourceText } from './fixes/source-text.js';
import { Influence, Influences } from './source/influences.js';
import { AFFORDABLE_STEPS } from './stages.js';
import { differenceOf, linesAt } from './verdict/outputs.js';

/** Without `--fix`, only a short program's remedies are tried, and only so many. */
const MOST_TRIES = 8;
const MOST_TRIES_TO_FIX = 60;
const SHORT_STEPS = AFFORDABLE_STEPS / 8;

const FIXED_FORM_MARGIN = 72;

/** By output statement, in the order of the source. */
type Prints = (string[] | undefined)[];

export class RemedyTrials {
  private readonly texts = new Map<string, SourceText>();
  private readonly chosen = new Map<Diagnostic, Candidate>();
  private guide: Promise<Prints | undefined> | undefined;
  private triesLeft: number;

  constructor(
    private readonly checker: Checker,
    private readonly sources: readonly SourceFile[],
    private readonly original: Examined,
    isAsked: boolean,
  ) {
    const isShort = (original.runs?.observed[0].cost ?? 0) <= SHORT_STEPS;
    this.triesLeft = isAsked ? MOST_TRIES_TO_FIX : isShort ? MOST_TRIES : 0;
  }

  /** The diagnostics, each with the fix that has held for it, or without advice that has not. */
  async run(): Promise<Diagnostic[]> {
    const { original, chosen } = this;
    const refuted = new Map<Diagnostic, Candidate>();
    let [current, isConfirmed] = [original, false];
    for (const diagnostic of original.diagnostics) {
      const key = this.keyOf(diagnostic, original);
      const known = this.keysOf(current);
      for (const candidate of known.has(key) ? this.candidatesFor(diagnostic) : []) {
        const edited = this.triesLeft-- > 0 ? await this.examineWith(candidate.edits) : undefined;
        if (edited === undefined) break;
        const left = this.keysOf(edited);
        // What the first run of a program finds is not the doing of the edit that lets it run.
        const letsItRun =
          current.runs === undefined && edited.runs !== undefined && candidate.isAdvised;
        const isMended = !left.has(key) && (letsItRun || [...left].every((it) => known.has(it)));
        const output =
          isMended && !hasErrors(edited.diagnostics) ? await this.compare(edited) : 'unknown';
        const isOpen = hasErrors(edited.diagnostics) || candidate.isAdvised || candidate.isSafe;
        if (isMended && (output === 'same' || (output === 'unknown' && isOpen))) {
          chosen.set(diagnostic, candidate);
          [current, isConfirmed] = [edited, output === 'same'];
          break;
        }
        if (candidate.isAdvised && output === 'different') refuted.set(diagnostic, candidate);
      }
    }
    return original.diagnostics.map((diagnostic) => {
      const [held, failed] = [chosen.get(diagnostic), refuted.get(diagnostic)];
      if (held && (held.isAdvised || held.isSafe || isConfirmed)) {
        const { title, edits } = held;
        return { ...diagnostic, ...(failed && { help: title }), fix: { title, edits } };
      }
      if (failed === undefined) return diagnostic;
      const help = `it is not enough to ${failed.title}: the program then prints something other than the serial one`;
      return { ...diagnostic, help };
    });
  }

  /** Undefined if edits overlap. */
  editedSources(edits: readonly Edit[]): SourceFile[] | undefined {
    const files = this.sources.map(({ name, bytes }) => {
      const own = edits.filter(({ file }) => file === name);
      return { name, bytes: own.length > 0 ? this.textOf(name)?.edited(own) : bytes };
    });
    return files.every((it): it is SourceFile => it.bytes !== undefined) ? files : undefined;
  }

  private get edits(): Edit[] {
    return [...this.chosen.values()].flatMap(({ edits }) => edits);
  }

  private textOf(file: string): SourceText | undefined {
    const source = this.sources.find(({ name }) => name === file);
    if (source && !this.texts.has(file)) this.texts.set(file, new SourceText(source.bytes));
    return this.texts.get(file);
  }

  private nameAt({ file, line, column }: Place, { lines }: Examined): string {
    const text = lines.get(file)?.[line - 1]?.slice(column - 1) ?? '';
    return /^\w*/.exec(text)?.[0].toUpperCase() ?? '';
  }

  /** An edit moves lines, and other runs may pick another of a variable's races. */
  private keyOf(diagnostic: Diagnostic, examined: Examined): string {
    const race = this.raceOf(diagnostic, examined);
    const region = race?.later.context.member?.team.at;
    const regions = examined.subject?.outline?.all('parallel') ?? [];
    const at = region === undefined ? undefined : examined.subject?.runnable.sites[region];
    const index = regions.findIndex(
      ({ node }) => node.at.line === at?.line && node.at.file === at.file,
    );
    return `${diagnostic.code} ${this.nameAt(diagnostic, examined)} ${index}`;
  }

  private keysOf(examined: Examined): Set<string> {
    return new Set(examined.diagnostics.map((it) => this.keyOf(it, examined)));
  }

  private raceOf(diagnostic: Diagnostic, { runs }: Examined) {
    const shows = runs?.mistakes.find((it) => it.diagnostic === diagnostic)?.seen?.shows;
    return typeof shows === 'object' ? shows : undefined;
  }

  private candidatesFor(diagnostic: Diagnostic): Candidate[] {
    const { original, checker } = this;
    const { lineLength = FIXED_FORM_MARGIN } = checker.options;
    const directiveAt = (at: Place) => {
      const text = this.textOf(at.file);
      const isFree = formOf(at.file, checker.options) === 'free';
      return (
        text &&
        Directive.at(at, text, { isFree, margin: lineLength === 'none' ? Infinity : lineLength })
      );
    };
    const name = this.nameAt(diagnostic, original);
    const proposal = { diagnostic, name, earlier: this.edits, directiveAt };
    const race = this.raceOf(diagnostic, original);
    const { catalogue, outline, runnable } = original.subject ?? {};
    if (!race || !catalogue || !outline || !runnable) return candidatesOf(proposal);
    return raceCandidates(proposal, { race, catalogue, outline, sites: runnable.sites });
  }

  /** Undefined if it cannot be told what the edits do. */
  private async examineWith(edits: readonly Edit[]): Promise<Examined | undefined> {
    const sources = this.editedSources([...this.edits, ...edits]);
    const edited = sources && (await examine(read(this.checker, sources), true));
    if (edited?.runs?.unfinished) this.triesLeft = 0;
    return edited?.runs?.unfinished || edited?.runs?.observed[0].cutShort ? undefined : edited;
  }

  private async compare({ subject, runs }: Examined): Promise<'same' | 'different' | 'unknown'> {
    const guide = await (this.guide ??= this.serialPrints());
    if (!guide || !runs || !subject?.outline) return 'unknown';
    const { outputs } = new Influences(subject.outline);
    if (outputs.length !== guide.length) return 'unknown';
    const verdicts = outputs.flatMap(({ node, bits, isPerThread }, index) => {
      const serial = guide[index];
      const isGuide = (bits & ~Influence.rounding) === 0 && !isPerThread;
      return runs.observed.map((trial) => {
        const lines = linesAt(trial, node.at, subject.runnable);
        if (serial?.length === 0 && lines?.length === 0) return 'silent';
        if (!serial || !lines) return 'unknown';
        if (differenceOf(serial, lines) === undefined) return 'same';
        return isGuide ? 'different' : 'unknown';
      });
    });
    if (verdicts.includes('different')) return 'different';
    // What cannot be compared might be just what the edit gets wrong, unless only clocks go into it.
    const isClock = (index: number) =>
      outputs[Math.floor(index / runs.observed.length)].bits & Influence.chance;
    const hasDoubt = verdicts.some((verdict, index) => verdict === 'unknown' && !isClock(index));
    return verdicts.includes('same') && !hasDoubt ? 'same' : 'unknown';
  }

  /** What the program prints without its directives. */
  private async serialPrints(): Promise<Prints | undefined> {
    const { checker, sources, original } = this;
    const options = { ...checker.options, openmp: false };
    const { subject } = read({ ...checker, options }, [...sources]);
    if (subject?.outline === undefined) return undefined;
    const mostSteps = 16 * Math.max(AFFORDABLE_STEPS, original.runs?.observed[0].steps ?? 0);
    const trial = await subject.trials.run({ index: 0, threads: 1 }, false, mostSteps);
    if (trial.cutShort || trial.fault !== undefined) return undefined;
    const { outputs } = new Influences(subject.outline);
    return outputs.map(({ node }) => linesAt(trial, node.at, subject.runnable));
  }
}
