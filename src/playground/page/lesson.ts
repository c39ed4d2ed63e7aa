/** The text of a lesson. It knows paragraphs, lists, `code` and blocks; a command becomes a button. */

import { button, element } from '../../trace/page/dom.js';
import { commandOf, type Command } from '../commands.js';
import type { Lesson } from '../course.js';

function inline(text: string): (Node | string)[] {
  return text.split(/(`[^`]+`|\*\*[^*]+\*\*)/).map((piece, i) => {
    if (i % 2 === 0) return piece.replace(/\[([^\]]+)\]\([^)]*\)/g, '$1');
    return piece[0] === '`'
      ? element('code', '', piece.slice(1, -1))
      : element('strong', '', piece.slice(2, -2));
  });
}

function prose(text: string): HTMLElement[] {
  const paragraphs = text.split(/\n\s*\n/).map((paragraph) => paragraph.trim());
  return paragraphs.filter(Boolean).map((paragraph) => {
    if (paragraph.startsWith('|')) return element('pre', '', paragraph);
    if (!/^[-*] /.test(paragraph))
      return element('p', '', ...inline(paragraph.replace(/^#+ /, '')));
    const items = paragraph.split(/^[-*] /m).slice(1);
    return element('ul', '', ...items.map((item) => element('li', '', ...inline(item))));
  });
}

export function lessonView(lesson: Lesson, obey: (command: Command) => void): HTMLElement[] {
  function block(text: string): HTMLElement {
    const lines = text.trimEnd().split('\n').slice(1);
    if (!lines.some(commandOf)) return element('pre', '', lines.join('\n'));
    const rows = lines.map((line) => {
      const command = commandOf(line);
      const file = command?.file;
      const isAtHand = file === undefined || lesson.programs.some(({ name }) => name === file);
      return command && isAtHand
        ? button(line, 'Do this here', () => obey(command))
        : element('code', '', line);
    });
    return element('div', 'commands', ...rows);
  }
  const pieces = lesson.text.split(/^```/m);
  return [
    element('summary', '', lesson.title),
    ...pieces.flatMap((piece, i) => (i % 2 === 0 ? prose(piece) : block(piece))),
  ];
}
