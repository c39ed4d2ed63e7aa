/** The buttons at the top, and what comes of them. */

import { button, element } from '../../trace/page/dom.js';
import { commandOf, type Action, type Task } from '../commands.js';
import type { Answer, Progress } from '../messages.js';
import type { Work } from '../work.js';
import { Desk } from './desk.js';
import { Engine } from './engine.js';
import { download, notify, part } from './parts.js';
import { findingView, outputView, reportOf, type Reactions } from './report.js';
import type { Shelf } from './shelf.js';
import { Stepper } from './stepper/stepper.js';

const BUTTONS: [string, Task, string][] = [
  ['Run', { action: 'run' }, 'What does it print this time? (Ctrl-Enter)'],
  ['Check', { action: 'check' }, 'What is wrong, and where? (Ctrl-Shift-Enter)'],
  ['Explore', { action: 'explore' }, 'What else could it print?'],
  ['Step', { action: 'step' }, 'How does it happen? You choose which thread moves.'],
  ['Timeline', { action: 'timeline' }, 'Who waited for whom?'],
];

const DOING: Record<Action, string> = {
  run: 'Running',
  check: 'Checking',
  explore: 'Exploring',
  timeline: 'Running, with a timeline',
  step: 'Recording the steps',
  explain: 'Looking it up',
};

/** The source is read for mistakes when typing has paused this long. */
const PAUSE_MILLISECONDS = 600;

/** A step that takes this long may be stopped. */
const SLOW_MILLISECONDS = 700;

export class Playground {
  private readonly desk: Desk;
  private readonly status = part('status');
  private readonly progress = part<HTMLProgressElement>('progress');
  private readonly report = part('report');
  private readonly stop = button('Stop', 'End what is running (Escape)', () => this.engine?.stop());
  private engine: Engine | undefined;
  private stepper: Stepper | undefined;
  /** Counts the tasks, so that the answer to one that was overtaken can be told. */
  private tasks = 0;
  private reading: ReturnType<typeof setTimeout> | undefined;

  constructor(shelf: Shelf) {
    this.desk = new Desk(shelf, {
      opened: () => this.clear(),
      edited: () => this.edited(),
      obey: (command) => {
        this.desk.prepare(command);
        void this.perform(command.task);
      },
    });
    const buttons = BUTTONS.map(([text, task, help]) =>
      button(text, help, () => void this.perform(task)),
    );
    for (const each of [...buttons, this.stop]) each.disabled = true;
    part('actions').append(...buttons, this.stop);
    part('share').onclick = () => void this.desk.share(this.sharedWork());
    addEventListener('keydown', ({ key, ctrlKey, metaKey, shiftKey }) => {
      if (key === 'Escape' && !this.stop.disabled) this.engine?.stop();
      if (key === 'Enter' && (ctrlKey || metaKey))
        void this.perform({ action: shiftKey ? 'check' : 'run' });
    });
  }

  open(): Promise<void> {
    return this.desk.start();
  }

  /** For a page that has shared memory. */
  enable(): void {
    this.engine = new Engine();
    for (const each of part('actions').querySelectorAll('button'))
      each.disabled = each === this.stop;
  }

  /** A link from the stepper carries its schedule. */
  private sharedWork(): Work {
    const stepped = this.stepper?.work;
    return stepped?.source === this.desk.work.source ? stepped : this.desk.work;
  }

  private clear(): void {
    this.begin();
    this.end({ summary: '', verdict: 'neutral' });
    const rows = BUTTONS.flatMap(([text, , help]) => [
      element('dt', '', text),
      element('dd', '', help),
    ]);
    this.report.replaceChildren(element('dl', 'welcome', ...rows));
  }

  private edited(): void {
    part('result').classList.add('outdated');
    clearTimeout(this.reading);
    this.reading = setTimeout(() => void this.read(), PAUSE_MILLISECONDS);
  }

  private async read(): Promise<void> {
    const { desk, engine } = this;
    const { work } = desk;
    if (engine === undefined || !this.stop.disabled) return;
    const { findings } = await engine.ask({ task: { action: 'compile' }, work });
    if (desk.work === work) desk.editor.mark(findings.map(({ diagnostic }) => diagnostic));
  }

  /** A new task ends the one before it. */
  private begin(): number {
    if (!this.stop.disabled) this.engine?.stop();
    clearTimeout(this.reading);
    part('result').classList.remove('outdated');
    document.body.classList.remove('wide');
    this.stepper = undefined;
    this.desk.editor.showThreads([]);
    return ++this.tasks;
  }

  private end({ summary, verdict }: Pick<Answer, 'summary' | 'verdict'>): void {
    if (document.activeElement === this.stop) part('actions').querySelector('button')?.focus();
    this.progress.hidden = this.stop.disabled = true;
    this.status.className = verdict;
    this.status.replaceChildren(element('p', '', summary));
  }

  private async perform(task: Task, work = this.desk.work): Promise<void> {
    const { engine, desk, status, progress, report } = this;
    if (engine === undefined) return;
    const number = this.begin();
    const show = ({ text, share, output }: Progress) => {
      if (number !== this.tasks) return;
      status.replaceChildren(element('p', '', `${DOING[task.action]}… ${text ?? ''}`));
      if (share === undefined) progress.removeAttribute('value');
      else progress.value = share;
      if (output !== undefined) report.replaceChildren(outputView(output));
      report.firstElementChild?.scrollTo(0, report.firstElementChild.scrollHeight);
    };
    progress.hidden = this.stop.disabled = false;
    status.className = 'busy';
    report.replaceChildren();
    show({});
    part('result').scrollIntoView({ block: 'nearest' });

    const answer = await engine.ask({ task, work }, show);
    if (number !== this.tasks) return;
    this.end(answer);
    if (answer.recording) this.openStepper(engine, work, answer);
    // What a run printed before it had to be ended stays.
    else if (answer.output !== undefined || task.action !== 'run' || answer.findings.length > 0)
      report.replaceChildren(...reportOf(answer, this.reactions(work)));
    if (task.action !== 'explain' && !answer.recording && desk.work.source === work.source)
      desk.editor.mark(
        answer.findings.map(({ diagnostic }) => diagnostic),
        this.reactions(work).apply,
      );
    if (answer.timeline) this.widen(answer.timeline);
    part('result').scrollIntoView({ block: 'nearest' });
  }

  private openStepper(engine: Engine, work: Work, answer: Answer): void {
    const { desk } = this;
    const reactions = this.reactions(work);
    const stepper: Stepper = new Stepper(work, answer, {
      record: async (other) => {
        const slow = setTimeout(() => (this.stop.disabled = false), SLOW_MILLISECONDS);
        const recorded = await engine.ask({ task: { action: 'step' }, work: other });
        clearTimeout(slow);
        if (this.stepper === stepper) this.stop.disabled = true;
        return recorded;
      },
      showThreads: (places) => {
        if (this.stepper === stepper && desk.work.source === work.source)
          desk.editor.showThreads(places);
      },
      findingView: (finding) => findingView(finding, reactions),
    });
    this.stepper = stepper;
    part<HTMLDetailsElement>('lesson').open = false;
    this.report.replaceChildren(stepper.root);
    stepper.start(work !== desk.work || work.seed !== undefined || work.schedule !== undefined);
  }

  /** A timeline has the source in it, and needs the whole window. */
  private widen(page: Uint8Array): void {
    const back = button('← Back to the editor', 'Close the timeline', () => {
      this.clear();
      part('actions').querySelector('button')?.focus();
    });
    this.status.append(download('Save this page', 'timeline.html', () => page.slice()));
    this.status.prepend(back);
    document.body.classList.add('wide');
  }

  private reactions(work: Work): Reactions {
    return {
      goTo: (diagnostic) => this.desk.editor.goTo(diagnostic),
      explain: async (code) =>
        (await this.engine?.ask({ task: { action: 'explain', code }, work }))?.output ?? '',
      apply: (fix) => {
        if (this.desk.work.source !== work.source)
          return notify('You have edited the program since that remedy was tried. Check it again.');
        this.desk.editor.apply(fix);
        void this.perform({ action: 'check' });
      },
      searchAll: () => void this.perform({ action: 'explore', all: true }, work),
      step: (replay) => {
        const order = { seed: undefined, schedule: undefined, ...commandOf(replay)?.options };
        const stepped = { ...work, ...order };
        this.desk.change({ threads: stepped.threads, memory: stepped.memory });
        void this.perform({ action: 'step' }, stepped);
      },
    };
  }
}
