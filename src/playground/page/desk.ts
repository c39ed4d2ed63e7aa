/** The program that is open: its lesson, editor and options, the draft that keeps it, and links. */

import { button, element } from '../../trace/page/dom.js';
import type { Command } from '../commands.js';
import { fragmentOf, LinkError, workOfFragment } from '../link.js';
import type { Work } from '../work.js';
import { Editor } from './editor/editor.js';
import { lessonView } from './lesson.js';
import { download, notify, part } from './parts.js';
import { Settings } from './settings.js';
import type { MenuItem, Shelf } from './shelf.js';

export interface DeskListener {
  opened(): void;
  /** The text or its form has changed. */
  edited(): void;
  obey(command: Command): void;
}

function explainFailure(error: unknown): void {
  if (!(error instanceof LinkError)) throw error;
  notify(error.message);
}

export class Desk {
  work: Work;
  readonly editor = new Editor(part('editor'), (source) => this.change({ source }));
  private readonly settings = new Settings(part('settings'), (fields) => this.change(fields));
  private readonly menu = part<HTMLSelectElement>('menu');
  private entry: MenuItem;
  private isEdited = false;
  private hasWarned = false;

  constructor(
    private readonly shelf: Shelf,
    private readonly listener: DeskListener,
  ) {
    this.entry = shelf.opening;
    this.work = shelf.workOf(this.entry);
    this.menu.onchange = () => this.choose(shelf.find(this.menu.value));
    addEventListener('hashchange', () => void this.followLink());
    // Another tab has edited this program, and its edits must not be lost to this one's next.
    addEventListener('storage', ({ key }) => {
      if (key?.endsWith(`:draft:${this.entry.id}`)) this.take(shelf.workOf(this.entry));
    });
  }

  async start(): Promise<void> {
    this.open(this.entry);
    await this.followLink();
  }

  /** A schedule fits one program with one team, so any other change drops it. */
  change(fields: Partial<Work>): void {
    const keys = Object.keys(fields) as (keyof Work)[];
    if (keys.every((key) => fields[key] === this.work[key])) return;
    const work = { ...this.work, schedule: undefined, ...fields };
    if (!this.shelf.save(this.entry, work) && !this.hasWarned) {
      this.hasWarned = true;
      notify('This browser does not keep your edits. Save the file before you leave the page.');
    }
    this.take(work);
  }

  /** Sets everything as a lesson's command has it. */
  prepare({ file, options }: Command): void {
    const entry = this.shelf.ofLesson(this.entry.lesson).find((it) => it.original?.name === file);
    if (entry === undefined) return;
    if (entry !== this.entry) this.choose(entry);
    this.change({ threads: 4, memory: 'native', seed: undefined, schedule: undefined, ...options });
  }

  async share(work: Work): Promise<void> {
    const fragment = await fragmentOf(work).catch(explainFailure);
    if (fragment === undefined) return;
    const value = new URL(`#${fragment}`, location.href).href;
    const field = Object.assign(element('input', ''), { value, readOnly: true, ariaLabel: 'Link' });
    notify('This link holds the program and its options: ', field);
    field.focus();
    field.select();
    await navigator.clipboard?.writeText(value).then(
      () => field.after(' It has been copied.'),
      () => undefined,
    );
  }

  private async followLink(): Promise<void> {
    const fragment = location.hash.slice(1);
    const work = fragment === '' ? undefined : await workOfFragment(fragment).catch(explainFailure);
    if (work) this.open(this.shelf.addLink(fragment, work));
  }

  private choose(entry: MenuItem | undefined): void {
    // Otherwise a reload would lead back to the link.
    history.replaceState(null, '', location.pathname + location.search);
    if (entry) this.open(entry);
  }

  private open(entry: MenuItem): void {
    const { shelf, listener } = this;
    const lesson = part<HTMLDetailsElement>('lesson');
    lesson.hidden = !entry.lesson?.text;
    if (entry.lesson && (entry.lesson !== this.entry.lesson || !lesson.hasChildNodes())) {
      lesson.replaceChildren(...lessonView(entry.lesson, (command) => listener.obey(command)));
      lesson.open = true;
    }
    this.entry = entry;
    this.work = shelf.workOf(entry);
    shelf.remember(entry);
    this.editor.open(this.work);
    this.settings.show(this.work);
    this.showFiles();
    listener.opened();
  }

  private take(work: Work): void {
    const isEdit = work.source !== this.work.source || work.form !== this.work.form;
    this.work = work;
    this.editor.show(work);
    this.settings.show(work);
    if (this.isEdited !== this.shelf.isEdited(this.entry)) this.showFiles();
    if (isEdit) this.listener.edited();
  }

  private showFiles(): void {
    const { shelf, entry, work } = this;
    const { original } = entry;
    this.isEdited = shelf.isEdited(entry);
    shelf.fill(this.menu, entry);
    document.title = `${work.name}: ompf playground`;
    const tabs = (entry.lesson ? shelf.ofLesson(entry.lesson) : [entry]).map((other) => {
      const tab = button(shelf.workOf(other).name, 'Open this program', () => {
        if (other !== entry) this.choose(other);
        part('file').querySelector<HTMLElement>('[aria-current=true]')?.focus();
      });
      return Object.assign(tab, { className: 'tab', ariaCurrent: `${other === entry}` });
    });
    const revert = () => this.change({ source: original?.source, stdin: original?.stdin });
    const tools = element(
      'span',
      'tools',
      this.isEdited &&
        original &&
        button('Revert', 'Drop your edits; Ctrl-Z brings them back', revert),
      download('Save', work.name, () => this.work.source),
    );
    part('file').replaceChildren(...tabs, tools);
  }
}
