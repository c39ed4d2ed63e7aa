/** What the front end is given. */

import type { SourceForm } from './forms.js';

export interface SourceFile {
  name: string;
  bytes: Uint8Array;
}

export interface SourceOptions {
  /** How many characters of code there is memory for. A line counts as one more. */
  maxCharacters?: () => number;
  /** Reading stops after this many errors; `LIMITS.errors` unless given. */
  maxErrors?: number;
  /** In place of the form that a file's suffix implies. */
  form?: SourceForm;
  /** The last column of fixed form that holds code: 72 unless given, and Infinity for no margin. */
  lineLength?: number;
  /** Where INCLUDE looks after the folder of the including file. */
  includeDirs?: readonly string[];
  /** True preprocesses every file, whatever its suffix. */
  cpp?: boolean;
  /** Macros, each as `NAME` or `NAME=VALUE`. */
  defines?: readonly string[];
  undefines?: readonly string[];
  /** Whether lines with D in column 1 are code; unless so, they are comments. */
  dLines?: boolean;
  /** True obeys Compaq's C$PAR and SGI's C$DOACROSS. */
  mp?: boolean;
  /** False makes comments of directives and conditional lines. */
  openmp?: boolean;
}
