/**
 * The statements of a plain fixed-form file, found by a few patterns over its whole text. That is many
 * times as fast as reading it, which counts where a library has thousands of files that nobody needs.
 */

import { formOf, isForPreprocessor, otherLanguage } from '../source/forms.js';
import type { SourceFile, SourceOptions } from '../source/options.js';

const COMMENT_LINE = /^(?:[c*!](?!\$[ \d\t]).*|(?! {5}!) *(?:!.*)?)(?:\n|$(?![^]))/gim;
/** A line that is no card, a tab or any other odd character, or two statements on a line. */
const ODD_LAYOUT = /^(?![ \d]{5}|$(?![^]))|[^ -:<-~\n]/m;
/** Text from elsewhere, or a Hollerith constant that may look like a heading. */
const ODD_STATEMENT = /^INCLUDE'|\dH.*(?:SUBROUTINE|FUNCTION)/m;

/** In capitals and without blanks. A constant may be cut short, but keeps its opening quote. */
export function skimmedTexts(file: SourceFile, options: SourceOptions): string[] | undefined {
  const { name, bytes } = file;
  const { cpp, dLines, lineLength = 72 } = options;
  const isFixed = formOf(name, options) === 'fixed' && !otherLanguage(name);
  if (!isFixed || cpp || dLines || isForPreprocessor(name)) return undefined;
  const cards = new TextDecoder().decode(bytes).replaceAll('\r\n', '\n').replace(COMMENT_LINE, '');
  if (ODD_LAYOUT.test(cards)) return undefined;
  const pastMargin = new RegExp(`^(.{${lineLength}}).+`, 'gm');
  const code = (Number.isFinite(lineLength) ? cards.replace(pastMargin, '$1') : cards)
    .replace(/!(?<=.{7}).*/g, '')
    .replace(/\n {5}[^ 0\n]/g, '')
    .replace(/^.{0,6}| +/gm, '')
    .replaceAll('"', "'")
    .toUpperCase();
  return ODD_STATEMENT.test(code) ? undefined : code.split('\n');
}
