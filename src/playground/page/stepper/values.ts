/** The rows of the stepper's table: shared variables, with each thread's view, and private copies. */

import { element } from '../../../trace/page/dom.js';
import type { View } from '../../step-memory.js';
import type { StepState } from '../../step-state.js';

const MOST_SHARED = 8;
const MOST_PRIVATE = 4;

/** Those used last, in the order in which they first appeared. */
function latest<T extends { used: number }>(all: T[], most: number): T[] {
  const kept = new Set(all.toSorted((a, b) => b.used - a.used).slice(0, most));
  return all.filter((item) => kept.has(item));
}

/** What a step from `recent` on has changed is highlighted. */
export function valueRows(state: StepState, recent: number, isRelaxed: boolean): HTMLElement[] {
  const ids = [...state.threads.keys()];
  const cell = (value: string | undefined, since = -1, remark = '', style = '') =>
    element(
      'td',
      `${style} ${since >= recent ? 'changed' : ''}`,
      value ?? '',
      remark !== '' && element('small', '', remark),
    );
  const viewCell = (view: View | undefined) => {
    if (view === undefined || view.state === 'current') return cell(view?.value, view?.since);
    const remark = view.state === 'unflushed' ? 'not flushed' : isRelaxed ? 'stale' : 'old';
    return cell(view.value, view.since, remark, isRelaxed ? view.state : 'old');
  };
  const heading = (title: string, count: number, most: number, memory: string, threads: string) => {
    const more = count > most ? ` (${most} of ${count})` : '';
    const span = Object.assign(element('td', '', threads), { colSpan: ids.length });
    const row = element(
      'tr',
      'heading',
      element('td', '', title + more),
      element('td', '', memory),
      span,
    );
    return count > 0 ? [row] : [];
  };

  const seen = isRelaxed ? "each thread's view" : 'what each thread last read or wrote';
  return [
    ...heading('Shared', state.shared.length, MOST_SHARED, 'memory', seen),
    ...latest(state.shared, MOST_SHARED).map(({ name, memory, changed, views }) =>
      element(
        'tr',
        '',
        element('th', '', name),
        cell(memory ?? '?', changed, '', 'memory'),
        ...ids.map((id) => viewCell(views.get(id))),
      ),
    ),
    ...heading('Private', state.private.length, MOST_PRIVATE, '', "each thread's copy"),
    ...latest(state.private, MOST_PRIVATE).map(({ name, copies }) =>
      element(
        'tr',
        '',
        element('th', '', name),
        cell(''),
        ...ids.map((id) => cell(copies.get(id)?.value, copies.get(id)?.since)),
      ),
    ),
  ];
}
