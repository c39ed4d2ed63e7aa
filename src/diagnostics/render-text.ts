/** Makes any text safe for a terminal, and measures it in the terminal's cells. */

const TAB_STOP = 8;

/** Controls, line separators, lone surrogates, and the invisible marks that reorder text. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufeff]/gu;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const EAST_ASIAN_WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const EMOJI = /\p{Emoji_Presentation}/u;

/** Spells out every character that a terminal would obey rather than show. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length <= 2 ? `\\x${code.padStart(2, '0')}` : `\\u${code.padStart(4, '0')}`;
  });
}

/** A byte string in quotes, with all but printable ASCII escaped. */
export function quoted(text: string): string {
  const escape = (it: string) => `\\x${it.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${text.replace(/[^ -~]|["\\]/g, escape)}"`;
}

/** How one character of a source line is shown. */
export interface Glyph {
  text: string;
  width: number;
}

function widthOf(character: string): number {
  if (character <= '~') return 1;
  if (ZERO_WIDTH.test(character)) return 0;
  return EAST_ASIAN_WIDE.test(character) || EMOJI.test(character) ? 2 : 1;
}

export function glyphsOf(characters: readonly string[]): Glyph[] {
  let cell = 0;
  return characters.map((character) => {
    const text =
      character === '\t' ? ' '.repeat(TAB_STOP - (cell % TAB_STOP)) : printable(character);
    const width = text === character ? widthOf(character) : text.length;
    cell += width;
    return { text, width };
  });
}
