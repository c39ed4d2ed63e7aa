/** The parts of the page that are made once: the heading, the legend and the summary. */

import {
  ALL_USES,
  formatTime,
  labelOf,
  lineName,
  plural,
  runningTime,
  sumOf,
  USES,
} from '../model.js';
import type { ConstructSummary, Times, Trace, Use } from '../model.js';
import { button, element } from './dom.js';
import { cssBackground, PAINTS } from './palette.js';

function swatch(className: string, use: Use): HTMLElement {
  const made = element('span', className);
  made.style.background = cssBackground(PAINTS[use]);
  return made;
}

export function title({ title, lanes, duration, ending }: Trace): HTMLElement {
  const status = ending.exitCode === 0 ? '' : `, exit status ${ending.exitCode}`;
  const facts = `${plural(lanes.length, 'thread')}, ${formatTime(duration)}${status}`;
  return element('h1', '', title.replace(/.*[\\/]/, ''), element('span', 'facts', facts));
}

export function verdict({ summary, ending, dropped }: Trace): HTMLElement {
  return element(
    'div',
    '',
    element('p', ending.diagnostic ? 'insight failed' : 'insight', summary.insight),
    dropped.length > 0 && element('p', 'dropped', dropped.join(' ')),
  );
}

/** It lists only what this trace has. */
export function legend({ summary, links, activities, output }: Trace): HTMLElement {
  const used = ALL_USES.filter((use) => summary.lanes.some((times) => times[use]));
  const symbol = (shown: boolean, text: string, style: string, meaning: string) =>
    shown && element('li', '', element('span', `symbol ${style}`, text), meaning);
  const has = (list: { kind: string }[], kind: string) => list.some((item) => item.kind === kind);
  return element(
    'ul',
    'legend',
    ...used.map((use) => element('li', '', swatch('swatch', use), USES[use])),
    symbol(has(links, 'ordered'), '↓', '', 'ORDERED hand-over'),
    symbol(has(links, 'flush'), '↓', 'flush', 'FLUSH handshake'),
    symbol(has(activities, 'flush'), '◆', 'flush', 'FLUSH'),
    symbol(has(activities, 'stale'), '●', 'stale', 'stale read'),
    symbol(output.length > 0, '▲', '', 'output'),
  );
}

function bar(times: Times, whole: number): HTMLElement {
  const parts = ALL_USES.flatMap((use) => {
    const time = times[use];
    if (!time) return [];
    const part = swatch('', use);
    part.style.width = `${(100 * time) / whole}%`;
    part.title = `${USES[use]}: ${formatTime(time)} (${Math.round((100 * time) / whole)}%)`;
    return [part];
  });
  return element('div', 'bar', ...parts);
}

function recorded(times: Times): number {
  return sumOf(times) - (times.gap ?? 0) || 1;
}

function whereThreadsWere(trace: Trace): HTMLElement[] {
  return trace.lanes.map((lane) => {
    const span = lane.endedIn;
    if (span === undefined) return element('div', '', `${lane.name}: idle`);
    const activity = trace.activities[lane.activity[span]];
    return element(
      'div',
      '',
      `${lane.name}: ${labelOf(activity, lane, span)}, ${lineName(trace, activity.place)}`,
    );
  });
}

export function summary(trace: Trace, show: (construct: ConstructSummary) => void): HTMLElement {
  const { constructs, lanes } = trace.summary;
  const { diagnostic } = trace.ending;
  const byConstruct = constructs.map((construct) => {
    const { times, elapsed, threads, executions } = construct;
    const { title, place } = trace.activities[construct.activity];
    const repeats = executions > 1 ? `, ${plural(executions, 'time')}` : '';
    const name = button(`${title}, ${lineName(trace, place)}${repeats}`, 'Zoom to it', () =>
      show(construct),
    );
    const atWork = (runningTime(times) / recorded(times)) * (sumOf(times) / elapsed);
    const figures = `${atWork.toFixed(1)} of ${threads} at work, ${formatTime(elapsed)}`;
    const whole = Math.max(threads * elapsed, sumOf(times));
    return element('div', 'construct', name, bar(times, whole), element('span', '', figures));
  });
  const longest = Math.max(...lanes.map((times) => sumOf(times)));
  const byThread = lanes.map((times, lane) => {
    const waited = Math.round(100 * (1 - runningTime(times) / recorded(times)));
    const name = element('span', '', trace.lanes[lane].name);
    return element(
      'div',
      'thread',
      name,
      bar(times, longest),
      element('span', '', `${waited}% waiting`),
    );
  });
  const body = element(
    'div',
    'figures',
    diagnostic &&
      element('div', 'ending', ...whereThreadsWere(trace), element('pre', '', diagnostic.text)),
    ...byConstruct,
    ...byThread,
    ...trace.notes.map((note) => element('p', 'note', note)),
  );
  const heading = diagnostic ? 'How it ended, and where the time went' : 'Where the time went';
  return element('section', 'summary', element('h2', '', heading), body);
}
