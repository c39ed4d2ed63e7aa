/** The programs of the menu: those of the lessons, the student's own, and those that came by link. */

import { formOf } from '../../source/forms.js';
import { element } from '../../trace/page/dom.js';
import type { Course, Lesson } from '../course.js';
import { Drafts } from '../drafts.js';
import type { Work } from '../work.js';

export interface MenuItem {
  id: string;
  group: string;
  label: string;
  /** Unknown for a draft whose link or lesson is no longer at hand. */
  original?: Work;
  lesson?: Lesson;
}

const OWN = 'Your programs';

const BLANK = {
  'program.f': `      PROGRAM MAIN
      USE OMP_LIB
C$OMP PARALLEL
      PRINT *, 'Hello from thread', OMP_GET_THREAD_NUM()
C$OMP END PARALLEL
      END
`,
  'program.f90': `program main
  use omp_lib
  implicit none
  !$omp parallel
  print *, 'Hello from thread', omp_get_thread_num()
  !$omp end parallel
end program main
`,
};

function workOf(name: string, source: string, stdin = ''): Work {
  return { name, source, stdin, form: formOf(name, {}), threads: 4, memory: 'native' };
}

function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

function digest(text: string): string {
  let sum = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
  return (sum >>> 0).toString(36);
}

export class Shelf {
  private readonly entries: MenuItem[] = [];
  private readonly store = storage();
  private readonly site = new URL('.', location.href).pathname;
  private readonly drafts = new Drafts(this.store, this.site);
  private readonly lastKey = `ompf:${this.site}:last`;

  constructor(courses: Course[]) {
    for (const { id, parts } of courses) {
      for (const { title: group, lessons } of parts) {
        for (const lesson of lessons) this.addLesson(id, group, lesson);
      }
    }
    for (const [name, source] of Object.entries(BLANK)) {
      const original = workOf(name, source);
      const label = `Your own program, in ${original.form} form`;
      this.entries.push({ id: `own/${name}`, group: OWN, label, original });
    }
    for (const id of this.drafts.ids()) {
      const label = `${this.drafts.read(id)?.name}${id.startsWith('link/') ? ', from a link' : ''}`;
      if (this.find(id) === undefined) this.entries.push({ id, group: OWN, label });
    }
  }

  find(id: string | null | undefined): MenuItem | undefined {
    return this.entries.find((entry) => entry.id === id);
  }

  /** The one that was open last time, or else the first. */
  get opening(): MenuItem {
    return this.find(this.store?.getItem(this.lastKey)) ?? this.entries[0];
  }

  remember({ id }: MenuItem): void {
    try {
      this.store?.setItem(this.lastKey, id);
    } catch {
      // A full store is reported when it matters, at the first edit.
    }
  }

  ofLesson(lesson: Lesson | undefined): MenuItem[] {
    return lesson ? this.entries.filter((entry) => entry.lesson === lesson) : [];
  }

  addLink(fragment: string, original: Work): MenuItem {
    const id = `link/${digest(fragment)}`;
    const entry = this.find(id) ?? { id, group: OWN, label: `${original.name}, from a link` };
    if (!this.entries.includes(entry)) this.entries.push(entry);
    return Object.assign(entry, { original });
  }

  workOf({ id, original }: MenuItem): Work {
    return this.drafts.read(id) ?? original ?? workOf('program.f', '');
  }

  isEdited({ id, original }: MenuItem): boolean {
    const draft = this.drafts.read(id);
    return (
      draft !== undefined && (draft.source !== original?.source || draft.stdin !== original.stdin)
    );
  }

  /** Yields whether it will outlast the page. Options alone make no draft, so a lesson can be renewed. */
  save({ id, original }: MenuItem, work: Work): boolean {
    if (work.source !== original?.source || work.stdin !== original.stdin)
      return this.drafts.write(id, work);
    this.drafts.remove(id);
    return true;
  }

  fill(menu: HTMLSelectElement, current: MenuItem): void {
    const groups: HTMLOptGroupElement[] = [];
    for (const entry of this.entries) {
      if (groups.at(-1)?.label !== entry.group)
        groups.push(Object.assign(element('optgroup', ''), { label: entry.group }));
      const label = entry.label + (this.isEdited(entry) ? ' (edited)' : '');
      groups.at(-1)?.append(new Option(label, entry.id, false, entry === current));
    }
    menu.replaceChildren(...groups);
  }

  private addLesson(course: string, group: string, lesson: Lesson): void {
    const { title, programs } = lesson;
    for (const { name, source, stdin } of programs) {
      const label = programs.length > 1 ? `${title}: ${name}` : title;
      const id = `${course}/${name}`;
      if (this.find(id) === undefined)
        this.entries.push({ id, group, label, lesson, original: workOf(name, source, stdin) });
    }
  }
}
