/** What ompf tells a user about a program, as plain data. */

import { severityOf, type Code, type Severity } from './codes.js';

/** A stretch of one source line. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
  /** How many columns to mark. */
  length: number;
}

export interface RelatedPlace extends Place {
  message: string;
}

/** Puts `text`, which may hold line ends, in the place of so many characters of the file's line. */
export interface Edit extends Place {
  text: string;
}

export interface Fix {
  title: string;
  edits: Edit[];
}

export interface Diagnostic extends Place {
  code: Code;
  severity: Severity;
  message: string;
  /** A few words to put under the marked source. */
  label?: string;
  related?: RelatedPlace[];
  /** One next step. */
  help?: string;
  /** A command that shows the same thing again. */
  replay?: string;
  /** Of a finding of `check`: the seed or the schedule in that command. */
  seed?: number;
  schedule?: string;
  /** An edit that `check` has tried, and that puts the mistake right. */
  fix?: Fix;
}

export type Details = Pick<Diagnostic, 'label' | 'related' | 'help' | 'replay'>;

/** The lines of every file that was read, decoded for display, by the name that places use. */
export type SourceLines = Map<string, readonly string[]>;

export function diagnostic(code: Code, at: Place, message: string, details?: Details): Diagnostic {
  const { file, line, column, length } = at;
  return { code, severity: severityOf(code), message, file, line, column, length, ...details };
}

export function related(at: Place, message: string): RelatedPlace {
  const { file, line, column, length } = at;
  return { file, line, column, length, message };
}

/** Whether they are on one line. */
export function isSamePlace(a: Place, b: Place): boolean {
  return a.line === b.line && a.file === b.file;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

export function inSourceOrder(diagnostics: Diagnostic[], lines: SourceLines): Diagnostic[] {
  const rank = new Map([...lines.keys()].map((file, index) => [file, index]));
  const file = (diagnostic: Diagnostic) => rank.get(diagnostic.file) ?? rank.size;
  return diagnostics.toSorted(
    (a, b) => file(a) - file(b) || a.line - b.line || a.column - b.column,
  );
}
