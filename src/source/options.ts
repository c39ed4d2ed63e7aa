/** What the front end is given. */

export interface SourceFile {
  name: string;
  bytes: Uint8Array;
}

export interface SourceOptions {
  /** How many characters of code there is memory for. A line counts as one more. */
  maxCharacters?: () => number;
  /** The last column that holds code: 72 unless given, and Infinity for no margin. */
  lineLength?: number;
  /** Where INCLUDE looks after the folder of the including file. */
  includeDirs?: readonly string[];
  /** Whether lines with D in column 1 are code; unless so, they are comments. */
  dLines?: boolean;
  /** False makes comments of directives and conditional lines. */
  openmp?: boolean;
}
