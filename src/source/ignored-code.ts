/** Text that the rules of a source form discard, although its author almost surely meant it as code. */

import { diagnostic, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Card } from './cards.js';
import { displayText } from './decode.js';
import type { SourceForm } from './forms.js';
import { placeInLine } from './line.js';

const DIRECTIVE_WORD =
  /^(?:[&+]|(?:end\s*)?(?:parallel|do|sections?|single|master|critical|barrier|atomic|flush|ordered|threadprivate|workshare)(?:do|sections)?\b)/i;
const INDENTED_SENTINEL = /^[ \t]+!\$omp/i;
const MISSPELT_SENTINEL =
  /^(?:[c*!][ \t]*\$[ \t]*(?:[o0]mp|opm|mop|om|mp|op|omm?pp?|openmp)|[c*!][#%&@s]?omp\$?|[ \t]+!(?:\$[ \t]+)?omp)(?![a-z])[ \t]*/i;
/** The free-form way to write a conditional line: indented, or with code before column 7. */
const LOOSE_CONDITIONAL =
  /^(?:[ \t]+!\$[ \t]+|[c*!]\$ {1,3})(?:(?:call|use|include|print|write|integer)\b|[a-z]\w*(?:\([^=]*\))?[ \t]*=)/i;
const COMMENTED_OUT = /^[ \t]*[c*!][c*! ]*[c*!]\$omp/i;

interface Reason {
  cause: string;
  help: string;
}

function whyIgnoredInFreeForm(line: string): Reason | undefined {
  const text = line.trimStart();
  if (/^!\$omp&/i.test(text)) {
    const help = 'end the line before with &, or leave a blank after the sentinel';
    return { cause: 'it continues no directive', help };
  }
  const misspelt = /^!\$omp/i.exec(text)?.[0] ?? MISSPELT_SENTINEL.exec(text)?.[0];
  if (!misspelt || !DIRECTIVE_WORD.test(text.slice(misspelt.length))) return undefined;
  const cause = /^!\$omp$/i.test(misspelt)
    ? 'no blank follows its sentinel'
    : `"${misspelt.trim()}" is not a sentinel`;
  return { cause, help: 'write !$OMP and a blank' };
}

function whyIgnoredInFixedForm(text: string): Reason | undefined {
  if (INDENTED_SENTINEL.test(text)) {
    return { cause: 'its sentinel is indented', help: 'start !$OMP in column 1' };
  }
  const misspelt = MISSPELT_SENTINEL.exec(text)?.[0];
  if (misspelt && !/^.\$omp/i.test(text) && DIRECTIVE_WORD.test(text.slice(misspelt.length))) {
    const cause = `"${misspelt.trim()}" is not a sentinel`;
    return { cause, help: 'write C$OMP or !$OMP in columns 1 to 5' };
  }
  if (LOOSE_CONDITIONAL.test(text)) {
    const help = 'put C$ or !$ in columns 1 and 2, and start the statement in column 7';
    return { cause: 'it is not laid out as a conditional line', help };
  }
  return undefined;
}

/** The warning for a comment line that looks like OpenMP, if this is one. */
export function ignoredDirective(
  file: string,
  lines: readonly string[],
  index: number,
  form: SourceForm,
): Diagnostic | undefined {
  const text = lines[index];
  if (!/\$|omp/i.test(text)) return undefined;
  const reason = form === 'free' ? whyIgnoredInFreeForm(text) : whyIgnoredInFixedForm(text);
  // Beside a directive that was commented out, it is one more way of doing that.
  if (!reason || [-1, 1].some((step) => COMMENTED_OUT.test(lines[index + step] ?? ''))) {
    return undefined;
  }
  const at = placeInLine({ file, line: index + 1, text });
  const message = `this line looks like OpenMP but is a comment, since ${reason.cause}`;
  return diagnostic('ignored-directive', at, message, { help: reason.help });
}

const SEQUENCE_WIDTH = 8;

function pastMargin({ text, margin }: Card): string {
  return text.slice(margin).trimEnd();
}

/** Whether the file is a deck whose cards are numbered, in whatever style. */
export function isNumberedDeck(cards: readonly Card[]): boolean {
  const numbered = cards.filter((card) => card.text.length > card.margin && pastMargin(card));
  return numbered.length > 2 && numbered.length * 2 > cards.length;
}

/** Whether what lies past the margin is code, and not a comment or a card's identification. */
export function losesCode(card: Card, numberedDeck: boolean): boolean {
  const lost = pastMargin(card);
  // An & in column 73 makes a line good in both source forms.
  if (/^\s*&?\s*(?:!|$)/.test(lost)) return false;
  if (/^[\w .]{7}\d$|^\w{8} *\d+$/.test(lost)) return false;
  if (card.directive && /[a-z]/i.test(lost) && !/\d$/.test(lost)) return true;
  if (numberedDeck && lost.length <= SEQUENCE_WIDTH) return false;
  const standsApart = /[ \t]{2}$/.test(card.text.slice(card.margin - 2, card.margin));
  return !(standsApart && /^ *\w[\w ./-]*$/.test(lost));
}

const CONTINUING = { omp: 'C$OMP&', compaq: 'C$PAR&', sgi: 'C$&' };

export function truncation(card: Card): Diagnostic {
  const lineLength = card.vendor === 'sgi' ? card.margin : card.margin - card.start + 6;
  const how = card.directive
    ? `that starts with ${CONTINUING[card.vendor ?? 'omp']}`
    : 'with a mark in column 6';
  const bytes = displayText(card.text) === card.text ? '' : ' (columns count bytes)';
  const message = `the text past column ${lineLength} is ignored${bytes}`;
  return diagnostic('line-truncated', placeInLine(card, card.margin), message, {
    help: `move it to a continuation line ${how}, or use --line-length ${lineLength < 132 ? 132 : 'none'}`,
  });
}
