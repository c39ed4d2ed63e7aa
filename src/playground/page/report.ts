/** An answer of the engine, as elements: output, findings, outcomes, files and a timeline. */

import type { Diagnostic, Fix } from '../../diagnostics/diagnostic.js';
import { button, element } from '../../trace/page/dom.js';
import { commandOf } from '../commands.js';
import type { Answer, Finding, Outcome } from '../messages.js';
import { download } from './parts.js';

/** What the buttons of a report do. */
export interface Reactions {
  goTo(diagnostic: Diagnostic): void;
  explain(code: string): Promise<string>;
  /** `replay` is a command. */
  step(replay: string): void;
  apply(fix: Fix): void;
  searchAll(): void;
}

export function outputView(text: string): HTMLElement {
  const view = element('pre', text ? 'output' : 'output empty', text || 'no output');
  view.tabIndex = 0;
  return view;
}

function stepButton(replay: string | undefined, reactions: Reactions): HTMLElement | undefined {
  if (replay === undefined || commandOf(replay) === undefined) return undefined;
  return button('Step through it', 'See how this came about', () => reactions.step(replay));
}

export function findingView({ diagnostic, details }: Finding, reactions: Reactions): HTMLElement {
  const { severity, code, message, line, replay, fix } = diagnostic;
  const remedy =
    fix &&
    button(`Apply: ${fix.title}`, 'Edit the program, and check it again', () =>
      reactions.apply(fix),
    );
  remedy?.classList.add('primary');
  const rule = Object.assign(outputView(code), { hidden: true });
  async function toggleRule(): Promise<void> {
    if (rule.hidden) rule.textContent = await reactions.explain(code);
    rule.hidden = !rule.hidden;
  }
  return element(
    'article',
    `finding ${severity}`,
    element('p', '', element('strong', '', `${severity}[${code}]`), ` ${message}`),
    details !== '' && element('pre', '', details),
    element(
      'div',
      'buttons',
      remedy,
      stepButton(replay, reactions),
      button(`Go to line ${line}`, 'Show it in the editor', () => reactions.goTo(diagnostic)),
      button('Explain', `The rule behind ${code}`, () => void toggleRule()),
    ),
    rule,
  );
}

function outcomeView(outcome: Outcome, index: number, reactions: Reactions): HTMLElement {
  const { heading, output, finding, replay } = outcome;
  const title = element(
    'p',
    '',
    element('strong', '', `Outcome ${index + 1}`),
    heading && `: ${heading}`,
  );
  return element(
    'article',
    'outcome',
    element('div', 'buttons', title, stepButton(replay, reactions)),
    outputView(output),
    finding && findingView(finding, reactions),
  );
}

let timelineAddress = '';

function timelineView(bytes: Uint8Array): HTMLElement {
  const page = new Blob([bytes.slice()], { type: 'text/html' });
  URL.revokeObjectURL(timelineAddress);
  const frame = element('iframe', 'timeline');
  frame.title = 'Timeline';
  frame.src = timelineAddress = URL.createObjectURL(page);
  return frame;
}

export function reportOf(answer: Answer, reactions: Reactions): HTMLElement[] {
  const { findings, output, outcomes = [], files = [], timeline, replay } = answer;
  if (timeline) return [timelineView(timeline)];
  const saves = files.map(({ name, bytes }) => download(`Save ${name}`, name, () => bytes.slice()));
  const searchAll = button('Search every schedule', 'For small programs', () =>
    reactions.searchAll(),
  );
  return [
    ...(answer.isSample ? [element('div', 'buttons', searchAll)] : []),
    ...(output === undefined ? [] : [outputView(output)]),
    ...findings.map((finding) => findingView(finding, reactions)),
    ...outcomes.map((outcome, index) => outcomeView(outcome, index, reactions)),
    element('div', 'buttons', findings.length === 0 && stepButton(replay, reactions), ...saves),
  ];
}
