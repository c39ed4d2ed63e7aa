/**
 * Goes forward and back through the steps of a run. Choosing a thread keeps the moves made so far,
 * and has the engine record the run again with that thread next.
 */

import type { Step } from '../../../steps/model.js';
import { branchSchedule } from '../../../threads/moves/schedule.js';
import { button, element } from '../../../trace/page/dom.js';
import type { Answer, Finding, Recording } from '../../messages.js';
import { mistakesIn, stateAfter, type StepState } from '../../step-state.js';
import type { Work } from '../../work.js';
import { badge, colourOf, type ThreadPlace } from '../editor/thread-marks.js';
import { guardViews } from './guards.js';
import { placesOf, ThreadButtons } from './threads.js';
import { valueRows } from './values.js';

const EARLIER_STEPS = 5;
const OUTPUT_CHARACTERS = 2000;

export interface Surroundings {
  record(work: Work): Promise<Answer>;
  showThreads(places: ThreadPlace[]): void;
  findingView(finding: Finding): HTMLElement;
}

function isStale({ marks = [] }: Step): boolean {
  return marks.some(({ kind }) => kind === 'stale');
}

export class Stepper {
  readonly root = element('div', 'stepper');
  private recording: Recording = { steps: [], moves: [], truncated: false };
  private findings: Finding[] = [];
  private mistakes = new Set<number>();
  /** How many steps have been taken, and the first of those that were taken last. */
  private done = 0;
  private recent = 0;
  private choosing: Promise<void> = Promise.resolve();
  private readonly slider = Object.assign(element('input', ''), {
    type: 'range',
    ariaLabel: 'Step',
  });
  private readonly count = element('span', 'count');
  private readonly now = Object.assign(element('div', 'now'), { role: 'status' });
  private readonly threads = new ThreadButtons((thread) => this.choose(thread));
  private readonly values = element('tbody', '');
  private readonly below = element('div', 'below');
  private readonly next = button('Next ▶', 'One step on (→)', () => this.goTo(this.done + 1));
  private readonly seek = button('Next mistake', 'To a lost update or a stale read', () =>
    this.goTo(this.nextMistake(this.done)),
  );
  private readonly other = button('', 'What a read sees is a choice too', () =>
    this.answerOtherwise(),
  );
  private readonly restart = button('Choose the threads yourself', 'From the start', () => {
    void this.rerun('', () => this.opening());
  });

  constructor(
    public work: Work,
    answer: Answer,
    private readonly around: Surroundings,
  ) {
    const { root, slider, next } = this;
    const back = button('◀ Back', 'One step back (←)', () => this.goTo(this.done - 1));
    const table = element('table', '', element('thead', '', this.threads.row), this.values);
    next.className = 'primary';
    root.append(
      element('div', 'buttons', back, next, slider, this.count),
      this.now,
      element('div', 'table', table),
      element('div', 'buttons', this.seek, this.other, this.restart),
      this.below,
    );
    slider.oninput = () => this.goTo(slider.valueAsNumber);
    root.onkeydown = (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (/^\d$/.test(event.key)) this.choose(Number(event.key));
      const way = ['ArrowLeft', '', 'ArrowRight'].indexOf(event.key) - 1;
      if (Math.abs(way) !== 1 || event.target === slider) return;
      event.preventDefault();
      this.goTo(this.done + way);
    };
    this.take(answer);
  }

  /** A run that was picked for what goes wrong in it opens there. */
  start(isPicked: boolean): void {
    this.goTo((isPicked && this.nextMistake(0)) || this.opening());
    this.next.focus({ preventScroll: true });
  }

  private take({ recording, findings }: Answer): void {
    if (recording === undefined) return;
    this.recording = recording;
    this.findings = findings;
    this.mistakes = mistakesIn(recording.steps);
    if (recording.schedule !== undefined)
      this.work = { ...this.work, seed: undefined, schedule: recording.schedule };
  }

  /** Just before the first choice. */
  private opening(): number {
    const { steps } = this.recording;
    const first = steps.findIndex(({ move }) => move !== undefined);
    return first >= 0 ? first : steps.findIndex(({ operation }) => operation === 'fork') + 1;
  }

  /** 0 if there is none. */
  private nextMistake(from: number): number {
    return ([...this.mistakes].find((index) => index >= from) ?? -1) + 1;
  }

  private get lastMove(): number {
    return this.recording.steps[this.done - 1]?.move ?? -1;
  }

  private get couldMove(): number[] {
    return this.recording.moves[this.lastMove + 1]?.couldMove ?? [];
  }

  /** Choices that come quickly are made in turn. */
  private choose(thread: number): void {
    this.choosing = this.choosing.then(async () => {
      if (this.couldMove.includes(thread)) await this.branch(this.lastMove + 1, thread, []);
    });
  }

  private answerOtherwise(): void {
    const move = this.lastMove;
    const { thread, choices, answers } = this.recording.moves[move];
    this.choosing = this.branch(move, thread, [((answers[0] ?? 0) + 1) % choices[0]]);
  }

  private async branch(move: number, thread: number, answers: number[]): Promise<void> {
    const schedule = branchSchedule(this.recording.schedule ?? '', move, thread, answers);
    await this.rerun(schedule, () => {
      // A move may show nothing, and then the next that does is taken too.
      const { steps } = this.recording;
      const first = steps.findIndex((step) => (step.move ?? -1) >= move);
      const end = steps.findLastIndex((step) => step.move === steps[first]?.move) + 1;
      return first < 0 ? steps.length : [end, first];
    });
  }

  private async rerun(schedule: string, where: () => number | [number, number]): Promise<void> {
    this.root.ariaBusy = 'true';
    const answer = await this.around.record({ ...this.work, seed: undefined, schedule });
    this.root.ariaBusy = 'false';
    if (answer.recording === undefined) return this.now.replaceChildren(answer.summary);
    this.take(answer);
    const [done, recent] = [where()].flat();
    this.goTo(done, recent);
  }

  private goTo(done: number, recent?: number): void {
    const { steps, schedule } = this.recording;
    this.done = Math.max(0, Math.min(steps.length, done));
    this.recent = recent ?? Math.max(0, this.done - 1);
    const isRelaxed = this.work.memory === 'relaxed';
    const state = stateAfter(steps, this.done, isRelaxed);
    const step = this.done > 0 ? steps[this.recent] : undefined;

    Object.assign(this.slider, { max: steps.length, value: this.done });
    this.count.textContent = `${this.done} of ${steps.length}`;
    this.showStep(step);
    this.threads.show(state.threads, schedule === undefined ? undefined : this.couldMove);
    this.around.showThreads(placesOf(state.threads, step));
    this.values.replaceChildren(...valueRows(state, this.recent, isRelaxed));
    this.below.replaceChildren(...guardViews(state), ...this.story(state));
    this.offerOther(step);
    this.seek.hidden = this.nextMistake(this.done) === 0;
    this.restart.hidden = schedule !== undefined;
    // A button that has just vanished must not take the keys with it.
    if (this.root.querySelector(':focus[hidden]')) this.next.focus();
  }

  private showStep(step: Step | undefined): void {
    const { now, recent } = this;
    if (step === undefined) {
      now.className = 'now';
      return now.replaceChildren(element('p', '', 'The program is about to start.'));
    }
    now.className = `now ${colourOf(step.thread)} ${this.mistakes.has(recent) ? 'bad' : ''}`;
    const quote = `${step.line}  ${this.work.source.split('\n')[step.line - 1]?.trim() ?? ''}`;
    now.replaceChildren(element('p', '', this.sentence(recent)), element('code', '', quote));
  }

  private offerOther(step: Step | undefined): void {
    const isChoice = (this.recording.moves[this.lastMove]?.choices[0] ?? 1) > 1;
    this.other.hidden = !isChoice || step?.operation !== 'read';
    this.other.textContent =
      step && isStale(step) ? 'Let this read see another value' : 'Make this read stale';
  }

  /** A stale read that is no mistake needs no remedy. */
  private sentence(index: number): string {
    const step = this.recording.steps[index];
    if (!isStale(step) || this.mistakes.has(index)) return step.text;
    return `thread ${step.thread} reads ${step.name} = ${step.value}, which is still the old value`;
  }

  /** The last few steps, the output so far, and at the end how the run ended. */
  private story({ output }: StepState): HTMLElement[] {
    const { steps, truncated } = this.recording;
    const first = Math.max(0, this.done - EARLIER_STEPS);
    const lines = steps.slice(first, this.done).map(({ thread }, i) => {
      const text = this.sentence(first + i).replace(/^thread \d+/, '');
      return element('li', this.mistakes.has(first + i) ? 'bad' : '', badge(thread), text);
    });
    const ending = truncated
      ? 'The run goes on, but no more steps were kept.'
      : 'The run has ended.';
    const findings = this.findings.map((finding) => this.around.findingView(finding));
    return [
      ...(output ? [element('pre', 'output', output.slice(-OUTPUT_CHARACTERS))] : []),
      ...(this.done === steps.length ? [element('p', 'ending', ending), ...findings] : []),
      element('ol', 'story', ...lines),
    ];
  }
}
