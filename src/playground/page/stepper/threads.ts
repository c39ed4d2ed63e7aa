/** Each thread's button at the head of the stepper's table, and its place in the source. */

import type { Step } from '../../../steps/model.js';
import { button, element } from '../../../trace/page/dom.js';
import type { ThreadState } from '../../step-state.js';
import { badge, colourOf, type ThreadPlace } from '../editor/thread-marks.js';

const HELD: readonly Step['operation'][] = ['wait', 'arrive', 'end'];

/** Whether a thread is to come to its end is up to who moves first, so that is not foretold. */
function upcoming({ last, next }: ThreadState): Step | undefined {
  const isSure = last && next && !HELD.includes(last.operation) && !HELD.includes(next.operation);
  return isSure ? next : undefined;
}

/** Without a value, which also depends on who moves first. */
function intentOf(thread: ThreadState, couldMove: boolean | undefined): string {
  const { last } = thread;
  const next = upcoming(thread);
  if (last === undefined) return '';
  if (last.operation === 'end' || thread.next === undefined)
    return last.operation === 'wait' ? 'waits' : 'is done';
  if (next === undefined)
    return (couldMove ?? !HELD.includes(last.operation)) ? 'can go on' : 'waits';
  if (next.operation === 'read' || next.operation === 'write')
    return `will ${next.operation} ${next.name}`;
  if (next.operation === 'flush') return 'will flush';
  if (next.operation === 'output') return 'will print';
  return next.operation === 'acquire' && couldMove === false ? 'waits' : `is at line ${next.line}`;
}

/** `shown` is the step that has just been taken. */
export function placesOf(threads: ThreadState[], shown: Step | undefined): ThreadPlace[] {
  const places = threads.flatMap((state, thread) => {
    const at = upcoming(state) ?? state.last;
    return at ? [{ thread, line: at.line, moved: false }] : [];
  });
  return shown ? [...places, { thread: shown.thread, line: shown.line, moved: true }] : places;
}

/** The buttons are kept from step to step, and so is the focus. */
export class ThreadButtons {
  private readonly corner = Object.assign(element('td', 'corner'), { colSpan: 2 });
  readonly row = element('tr', '', this.corner);
  private readonly buttons: HTMLElement[] = [];

  constructor(private readonly choose: (thread: number) => void) {}

  /** `couldMove` is unknown in a run that a seed gave. */
  show(threads: ThreadState[], couldMove: number[] | undefined): void {
    const { buttons } = this;
    while (buttons.length > threads.length) buttons.pop()?.parentElement?.remove();
    for (let id = buttons.length; id < threads.length; id++) {
      buttons.push(button('', `Let thread ${id} move (${id})`, () => this.choose(id)));
      this.row.append(element('th', colourOf(id), buttons[id]));
    }
    this.corner.textContent = couldMove?.length ? 'Who moves next?' : '';
    threads.forEach((thread, id) => {
      const canMove = couldMove?.includes(id);
      buttons[id].ariaDisabled = `${!canMove}`;
      buttons[id].className = couldMove ? 'choice' : '';
      buttons[id].replaceChildren(
        element('span', '', 'thread ', badge(id)),
        element('small', '', intentOf(thread, canMove)),
        element('small', '', thread.chunk ?? ''),
      );
    });
  }
}
