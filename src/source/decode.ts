/**
 * From the bytes of a file to its lines. Lines are byte strings, with one character for each byte,
 * so that a constant reaches the output unchanged whatever its encoding.
 */

const CHUNK = 8192;
const SAMPLE = 1024;
const NON_ASCII = /[\x80-\xff]/;
const CONTROL_Z = '\x1a';

function byteString(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += CHUNK) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + CHUNK));
  }
  return text;
}

/** By the byte order mark or, without one, by the zero halves of the first ASCII characters. */
function utf16Order(bytes: Uint8Array): 'little' | 'big' | undefined {
  const sample = bytes.subarray(0, SAMPLE);
  const mostlyZero = (parity: number) =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length > sample.length / 4;
  if (sample[0] === 0xff && sample[1] === 0xfe) return 'little';
  if (sample[0] === 0xfe && sample[1] === 0xff) return 'big';
  if (!sample.includes(0) || mostlyZero(0) === mostlyZero(1)) return undefined;
  return mostlyZero(1) ? 'little' : 'big';
}

function withoutUtf16(bytes: Uint8Array): Uint8Array {
  const order = utf16Order(bytes);
  if (!order) return bytes;
  const even = bytes.subarray(0, bytes.length & ~1);
  const little = order === 'little' ? even : even.map((_, index) => even[index ^ 1]);
  return new TextEncoder().encode(new TextDecoder('utf-16le').decode(little));
}

/** A lone CR ends a line, unless LF ends far more of them: then it is a stray, which gfortran drops. */
function withoutStrayReturns(text: string): string {
  if (!/\r(?![\r\n])/.test(text)) return text;
  const count = (pattern: RegExp) => text.length - text.replace(pattern, '').length;
  return 4 * count(/\r(?![\r\n])/g) < count(/\n/g) ? text.replaceAll('\r', '') : text;
}

/** Stops soon after `most` lines. */
export function splitLines(bytes: Uint8Array, most: number): string[] {
  const text = withoutStrayReturns(byteString(withoutUtf16(bytes)));
  const lines = text.split(text.includes('\r') ? /\r\r?\n|\r|\n/ : '\n', most + 1);
  // Ctrl-Z ends a DOS file, and a form feed starts a page of a listing without taking a column.
  const end = lines.findIndex((line) => line.startsWith(CONTROL_Z));
  if (end >= 0) lines.length = end;
  const last = lines.pop()?.split(CONTROL_Z)[0];
  if (last) lines.push(last);
  return lines.map((line) => line.replace(/^(?:\xef\xbb\xbf|\f)+/, ''));
}

let utf8: TextDecoder | undefined;

/** A byte string as text for people: UTF-8 if it is that, else Latin-1. */
export function displayText(bytes: string): string {
  if (!NON_ASCII.test(bytes)) return bytes;
  utf8 ??= new TextDecoder('utf-8', { ignoreBOM: true });
  const text = utf8.decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
  return text.includes('\ufffd') ? bytes : text;
}

/** The same for a line of output, in which a character that a field has cut spoils no other. */
export function printedText(bytes: string): string {
  if (!/[\xc2-\xf4][\x80-\xbf]/.test(bytes)) return bytes;
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

/** Text for people as a byte string. */
export function asBytes(text: string): string {
  return byteString(new TextEncoder().encode(text));
}
