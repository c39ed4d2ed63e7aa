/** What the preprocessor makes of a file, with the way back to the user's own lines and columns. */

import type { Diagnostic, Place } from '../diagnostics/diagnostic.js';
import type { Piece } from './cpp-expansion.js';
import { displayText } from './decode.js';
import type { SourceLine } from './line.js';
import type { SourceStatement } from './statement.js';

interface Origin extends SourceLine {
  /** Absent if the line is as it was written. Each has its first column in the output. */
  pieces?: (Piece & { column: number })[];
}

export class Preprocessed {
  readonly lines: string[] = [];
  private readonly origins: Origin[] = [];

  copy(line: SourceLine): void {
    this.lines.push(line.text);
    this.origins.push(line);
  }

  add(line: SourceLine, parts: readonly Piece[]): void {
    let column = 1;
    const pieces = parts.map((piece) => {
      const placed = { ...piece, column };
      column += displayText(piece.text).length;
      return placed;
    });
    this.lines.push(parts.map(({ text }) => text).join(''));
    this.origins.push({ ...line, pieces });
  }

  /** From a place in `lines`. What a macro made is placed at the macro's name. */
  readonly locate = (place: Place): Place => {
    const origin = this.origins[place.line - 1];
    if (!origin.pieces?.length) return { ...place, file: origin.file, line: origin.line };
    const first = characterAt(origin.pieces, place.column);
    const last = characterAt(origin.pieces, place.column + place.length - 1);
    return last.line === first.line
      ? { ...first, length: last.column + last.length - first.column }
      : first;
  };

  relocated(diagnostic: Diagnostic): Diagnostic {
    return { ...diagnostic, ...this.locate(diagnostic) };
  }

  relocate(statement: SourceStatement): void {
    const { label, fault, truncations } = statement;
    statement.locate = this.locate;
    if (label) label.at = this.locate(label.at);
    statement.fault = fault && this.relocated(fault);
    statement.truncations = truncations?.map((warning) => this.relocated(warning));
  }
}

function characterAt(pieces: NonNullable<Origin['pieces']>, column: number): Place {
  let low = 0;
  for (let high = pieces.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (pieces[middle].column <= column) low = middle;
    else high = middle - 1;
  }
  const { at, isCopy, column: start } = pieces[low];
  return isCopy ? { ...at, column: at.column + column - start, length: 1 } : at;
}
