/** Edits of a file that leave all its other bytes alone, whatever its encoding and line ends. */

import type { Edit } from '../../diagnostics/diagnostic.js';

/** Bytes in a code unit, and whether the low one comes first. Only UTF-16 has two. */
function unitsOf([first, second]: Uint8Array): { size: 1 | 2; low: 0 | 1 } {
  if (first === 0xff && second === 0xfe) return { size: 2, low: 0 };
  return first === 0xfe && second === 0xff ? { size: 2, low: 1 } : { size: 1, low: 0 };
}

/**
 * A file with a character for each code unit. An edit only ever follows ASCII text in its line, so its
 * column is the same in any encoding.
 */
export class SourceText {
  /** Each with its line end. */
  private readonly lines: string[];
  private readonly units: ReturnType<typeof unitsOf>;
  private readonly lineEnd: string;

  constructor(bytes: Uint8Array) {
    const { size, low } = (this.units = unitsOf(bytes));
    let text = '';
    for (let at = 0; at + size <= bytes.length; at += size) {
      text += String.fromCharCode(
        size === 1 ? bytes[at] : bytes[at + low] | (bytes[at + 1 - low] << 8),
      );
    }
    this.lines = text.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];
    this.lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
  }

  /** Counted from 1, and without its end. */
  line(number: number): string | undefined {
    return this.lines[number - 1]?.replace(/[\r\n]+$/, '');
  }

  /** Insertions at one place keep their order. Undefined if two edits overlap. */
  edited(edits: readonly Edit[]): Uint8Array | undefined {
    const lines = [...this.lines];
    let last: Edit | undefined;
    for (const edit of edits.toSorted((a, b) => a.line - b.line || a.column - b.column).reverse()) {
      const { line, column, length, text } = edit;
      if (last?.line === line && column + length > last.column) return undefined;
      const old = lines[line - 1];
      lines[line - 1] =
        old.slice(0, column - 1) +
        text.replaceAll('\n', this.lineEnd) +
        old.slice(column - 1 + length);
      last = edit;
    }
    const { size, low } = this.units;
    const text = lines.join('');
    const bytes = new Uint8Array(size * text.length);
    for (let at = 0; at < text.length; at++) {
      bytes[size * at + low] = text.charCodeAt(at);
      if (size === 2) bytes[size * at + 1 - low] = text.charCodeAt(at) >> 8;
    }
    return bytes;
  }
}
