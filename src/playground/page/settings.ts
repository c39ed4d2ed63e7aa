/** The options and the standard input, under the editor. */

import { MOST_WORKERS } from '../../host/browser/host.js';
import { MAX_SEED } from '../../threads/seeded/random.js';
import { button, element } from '../../trace/page/dom.js';
import type { Work } from '../work.js';

function choice(...values: string[]): HTMLSelectElement {
  return element('select', '', ...values.map((value) => new Option(value)));
}

function count(min: number, max: number, placeholder = ''): HTMLInputElement {
  const fields = { type: 'number', min: `${min}`, max: `${max}`, placeholder };
  return Object.assign(element('input', ''), fields);
}

function within({ min, max, valueAsNumber }: HTMLInputElement): number | undefined {
  if (Number.isNaN(valueAsNumber)) return undefined;
  return Math.max(Number(min), Math.min(Number(max), Math.round(valueAsNumber)));
}

export class Settings {
  private readonly threads = count(1, MOST_WORKERS);
  private readonly memory = choice('native', 'relaxed');
  private readonly form = choice('fixed', 'free');
  private readonly seed = count(0, MAX_SEED, 'none');
  private readonly stdin = element('textarea', '');
  private readonly input = element('details', '', element('summary', '', 'Input'), this.stdin);
  private readonly schedule: HTMLElement;

  constructor(root: HTMLElement, change: (fields: Partial<Work>) => void) {
    const { threads, memory, form, seed, stdin } = this;
    const labelled = (text: string, field: HTMLElement, title: string) => {
      field.ariaLabel = text;
      return Object.assign(element('label', '', text, field), { title });
    };
    const forget = () => change({ schedule: undefined });
    this.schedule = button('Fixed schedule ✕', 'Run and Step follow a schedule; forget it', forget);
    root.append(
      labelled('Threads', threads, 'The size of a team, unless the program sets it'),
      labelled('Memory', memory, 'relaxed: threads see only what FLUSH guarantees'),
      labelled('Seed', seed, 'Threads take turns, in a repeatable order that this number picks'),
      labelled('Form', form, 'The source form'),
      this.schedule,
      this.input,
    );
    Object.assign(stdin, { rows: 3, spellcheck: false, ariaLabel: 'Standard input' });
    threads.onchange = () => change({ threads: within(threads) ?? 4 });
    memory.onchange = () => change({ memory: memory.value as Work['memory'] });
    form.onchange = () => change({ form: form.value as Work['form'] });
    seed.onchange = () => change({ seed: within(seed) });
    stdin.oninput = () => change({ stdin: stdin.value });
  }

  show(work: Work): void {
    this.threads.value = `${work.threads}`;
    this.memory.value = work.memory;
    this.form.value = work.form;
    this.seed.value = `${work.seed ?? ''}`;
    this.schedule.hidden = work.schedule === undefined;
    if (this.stdin.value === work.stdin) return;
    this.stdin.value = work.stdin;
    this.input.open = work.stdin !== '';
  }
}
