/** Draws the ORDERED gate, locks, CRITICAL sections and the barrier: a queue, a door, and who is in. */

import type { Step } from '../../../steps/model.js';
import { element } from '../../../trace/page/dom.js';
import type { Guard, StepState } from '../../step-state.js';
import { badge } from '../editor/thread-marks.js';

const MOST_GUARDS = 6;

function visitor({ thread, iteration }: Step): HTMLElement {
  return element('span', 'visitor', badge(thread), iteration && ` ${iteration}`);
}

function drawing(
  title: string,
  queue: Node[],
  isShut: boolean,
  inside: Node | string,
): HTMLElement {
  return element(
    'div',
    isShut ? 'guard shut' : 'guard',
    element('strong', '', title),
    element('span', 'queue', ...queue, queue.length > 0 && element('small', '', 'waiting')),
    element('span', 'inside', inside),
  );
}

function guardView({ title, holder, passed, waiting }: Guard): HTMLElement {
  const vacant = passed?.iteration ? `${passed.iteration} has passed` : 'free';
  const isShut = holder !== undefined || waiting.length > 0;
  return drawing(title, waiting.map(visitor), isShut, holder ? visitor(holder) : vacant);
}

function barrierView({ arrived, threads }: StepState): HTMLElement {
  const isIn = ({ last }: StepState['threads'][number]) => last !== undefined;
  const size = threads.filter(isIn).length;
  const count = `${arrived.length} of ${size} have come`;
  return drawing('barrier', arrived.map(badge), arrived.length < size, count);
}

export function guardViews(state: StepState): HTMLElement[] {
  const { guards, threads } = state;
  const inUse = guards.filter(({ holder, waiting }) => holder ?? waiting.length > 0);
  const shown = (guards.length > MOST_GUARDS ? inUse : guards).slice(0, MOST_GUARDS);
  return [...shown.map(guardView), ...(threads.length > 1 ? [barrierView(state)] : [])];
}
