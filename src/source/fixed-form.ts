/** Reads the statements of a fixed-form file, leaving INCLUDE lines as they are. */

import { diagnostic, type Diagnostic } from '../diagnostics/diagnostic.js';
import { readCard, type Card } from './cards.js';
import { Joiner } from './joiner.js';
import { LIMITS } from './limits.js';
import { placeInLine, tooManyContinuations } from './line.js';
import type { SourceOptions } from './options.js';
import { notFixedForm } from './other-forms.js';
import type { Report } from './report.js';
import { ignoredDirective, isNumberedDeck, losesCode, truncation } from './ignored-code.js';
import type { SourceStatement } from './statement.js';

function misplacedText(card: Card): Diagnostic {
  const at = placeInLine(card, card.labelField.search(/[^ \d]/));
  const help = /^\s*.?\$omp/i.test(card.text)
    ? 'a directive starts with C$OMP or !$OMP in columns 1 to 5'
    : 'start a statement in column 7; a comment needs C, * or ! in column 1';
  return diagnostic('syntax', at, 'columns 1 to 5 may hold only a label', { help });
}

/** For a continuation line that follows nothing that it could continue. */
function strayContinuation(card: Card): Diagnostic {
  const at = placeInLine(card, card.start - 1, card.start);
  if (card.directive) {
    const message =
      'this line is a comment: column 6 makes it continue a directive, but none is open';
    const help = 'leave a blank after the sentinel to start a directive';
    return diagnostic('ignored-directive', at, message, { help });
  }
  const message = 'column 6 makes this a continuation line, but no statement comes right before it';
  const help = 'start a statement in column 7, and continue a directive with C$OMP&';
  return diagnostic('syntax', at, message, { help });
}

/** The fault in the layout of an initial line and its continuations, if there is one. */
function layoutFault(group: readonly Card[]): Diagnostic | undefined {
  const [first] = group;
  if (first.kind === 'misplaced') return misplacedText(first);
  if (first.kind === 'continuation') return strayContinuation(first);
  if (group.length - 1 > LIMITS.continuationLines) return tooManyContinuations(first);
  const labelled = group.find((card) => card !== first && card.labelField.trim());
  if (!labelled) return undefined;
  const at = placeInLine(labelled, 0, labelled.start);
  return diagnostic('syntax', at, 'a continuation line cannot have a label', {
    help: 'leave column 6 blank, and start the statement in column 7',
  });
}

function* groupCards(cards: readonly Card[], report: Report): Generator<Card[]> {
  let group: Card[] = [];
  for (const card of cards) {
    if (card.kind === 'continuation' && card.directive === group[0]?.directive) {
      group.push(card);
    } else if (card.kind === 'continuation' && card.directive) {
      report.record(strayContinuation(card));
    } else {
      if (group.length > 0) yield group;
      group = [card];
    }
  }
  if (group.length > 0) yield group;
}

function join(group: readonly Card[], numberedDeck: boolean): SourceStatement[] {
  const fault = layoutFault(group);
  const [first] = group;
  const joiner = new Joiner(first.file, 'fixed', first);
  const labelFrom = first.labelField.search(/\d/);
  if (labelFrom >= 0) {
    const at = placeInLine(first, labelFrom, first.labelField.length);
    joiner.setLabel(first.labelField.replaceAll(' ', ''), at);
  }
  if (fault) return [joiner.refuse(fault)];
  for (const card of group) {
    const { text, start, margin } = card;
    const end = Math.min(text.length, margin);
    if (joiner.add(card, start, end) === 'comment') continue;
    if (Number.isFinite(margin)) joiner.pad(card.line, margin - Math.max(end, start));
    if (text.length > margin && losesCode(card, numberedDeck))
      joiner.noteTruncation(truncation(card));
  }
  return joiner.finish();
}

export function* readFixedForm(
  file: string,
  lines: readonly string[],
  options: SourceOptions,
  report: Report,
): Generator<SourceStatement> {
  const cards: Card[] = [];
  const warnings: Diagnostic[] = [];
  lines.forEach((text, index) => {
    const card = readCard(file, index + 1, text, options);
    const warning =
      !card && options.openmp !== false && ignoredDirective(file, lines, index, 'fixed');
    if (card) cards.push(card);
    if (warning) warnings.push(warning);
  });
  const refusal = notFixedForm(cards);
  report.hasSkippedUnits ||= refusal !== undefined;
  if (refusal) return report.record(refusal);
  for (const warning of warnings) report.record(warning);

  const numberedDeck = isNumberedDeck(cards);
  for (const group of groupCards(cards, report)) yield* join(group, numberedDeck);
}
