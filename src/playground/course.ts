/**
 * The menu of lessons, made from the files of a folder. In its README.md, `##` begins a part and
 * `###` a lesson, whose programs are those that its `ompf` commands name. Any other program is a
 * lesson of its own, with the text of NAME.md if there is one. NAME.in is a program's input.
 */

import { SOURCE_SUFFIX } from '../source/forms.js';
import { commandOf } from './commands.js';

export interface LessonProgram {
  name: string;
  source: string;
  stdin: string;
}

export interface Lesson {
  title: string;
  /** Markdown. */
  text: string;
  programs: LessonProgram[];
}

export interface Part {
  title: string;
  lessons: Lesson[];
}

export interface Course {
  /** Keeps the drafts of two courses apart. */
  id: string;
  parts: Part[];
}

/** The file `site.json`. */
export interface Site {
  courses: Course[];
  /** Whether it has a service worker. */
  isStatic: boolean;
}

/** Splits Markdown at the headings of one level. The first piece, before any, has an empty title. */
function sections(markdown: string, level: number): { title: string; text: string }[] {
  const found = [{ title: '', text: '' }];
  let isCode = false;
  for (const line of markdown.split(/\r?\n/)) {
    if (line.startsWith('```')) isCode = !isCode;
    if (!isCode && line.startsWith(`${'#'.repeat(level)} `))
      found.push({ title: line.slice(level).trim(), text: '' });
    else found[found.length - 1].text += `${line}\n`;
  }
  return found;
}

/** `read` yields the text of a file, and is asked only for those that become part of the course. */
export function courseOf(
  id: string,
  title: string,
  names: string[],
  read: (name: string) => string,
): Course {
  const textOf = (name: string) => (names.includes(name) ? read(name) : '');
  const beside = (name: string, suffix: string) => textOf(name.replace(SOURCE_SUFFIX, suffix));
  const program = (name: string) => ({ name, source: read(name), stdin: beside(name, '.in') });
  const sources = names.filter((name) => SOURCE_SUFFIX.test(name)).sort();
  const unused = new Set(sources);

  function lessonOf({ title, text }: { title: string; text: string }): Lesson {
    const named = text.split('\n').map((line) => commandOf(line)?.file ?? '');
    const own = [...new Set(named)].filter((name) => sources.includes(name));
    for (const name of own) unused.delete(name);
    return { title, text: text.trim(), programs: own.map(program) };
  }

  const parts = sections(textOf('README.md'), 2).map((part): Part => {
    const [introduction, ...lessons] = sections(part.text, 3);
    // What a part says before its first lesson belongs to that one.
    if (part.title && lessons.length > 0) lessons[0].text = introduction.text + lessons[0].text;
    const taught = lessons.map(lessonOf).filter(({ programs }) => programs.length > 0);
    return { title: part.title || title, lessons: taught };
  });
  const others = [...unused].map((name) => {
    return { title: name, text: beside(name, '.md').trim(), programs: [program(name)] };
  });
  return {
    id,
    parts: [...parts, { title, lessons: others }].filter((it) => it.lessons.length > 0),
  };
}
