/** Fortran text is bytes. A string here holds one byte in each character. */

export const TAB = 9;
export const NEWLINE = 10;
export const RETURN = 13;
export const BLANK = 32;
export const QUOTE = 34;
export const APOSTROPHE = 39;
export const LEFT_PARENTHESIS = 40;
export const RIGHT_PARENTHESIS = 41;
export const STAR = 42;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const PERIOD = 46;
export const SLASH = 47;
export const ZERO = 48;
export const SEMICOLON = 59;
export const LETTER_D = 68;
export const LETTER_E = 69;
export const LETTER_F = 70;
export const LETTER_Q = 81;
export const LETTER_T = 84;

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

export function upperCase(byte: number): number {
  return byte >= 97 && byte <= 122 ? byte - 32 : byte;
}

export function textOf(bytes: Uint8Array, from: number, to: number): string {
  let text = '';
  for (let at = from; at < to; at++) text += String.fromCharCode(bytes[at]);
  return text;
}

/** The text without its trailing blanks. */
export function trimmedTextOf(bytes: Uint8Array, from: number, to: number): string {
  while (to > from && bytes[to - 1] === BLANK) to--;
  return textOf(bytes, from, to);
}

/** Reads the bytes as UTF-8, or as Latin-1 if they are not that. */
export function decoded(text: string): string {
  try {
    const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return text;
  }
}

/** The program's text for a diagnostic, with nothing in it that a terminal would obey. */
export function printable(text: string): string {
  const escaped = (control: string): string =>
    `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return decoded(text).replace(/\p{Cc}/gu, escaped);
}

const LONGEST_QUOTATION = 80;

export function quoted(text: string): string {
  const shown = printable(text);
  return `'${shown.length > LONGEST_QUOTATION ? `${shown.slice(0, LONGEST_QUOTATION)}...` : shown}'`;
}

/** Below this length a loop beats the typed arrays' own methods, which have a fixed cost. */
const SHORT = 96;

export function copyBytes(
  source: Uint8Array,
  from: number,
  target: Uint8Array,
  to: number,
  length: number,
): void {
  if (length > SHORT) target.set(source.subarray(from, from + length), to);
  else for (let index = 0; index < length; index++) target[to + index] = source[from + index];
}

export function fillBytes(target: Uint8Array, from: number, to: number, byte: number): void {
  if (to - from > SHORT) target.fill(byte, from, to);
  else for (let at = from; at < to; at++) target[at] = byte;
}
