/** How large a source may be. Past any of these comes a `limit` error. */

export const LIMITS = {
  /** Of all files together; a file counts each time that it is included. */
  sourceBytes: 32 * 1024 * 1024,
  sourceLines: 500_000,
  includeDepth: 32,
  /** #if within #if. */
  conditionalDepth: 200,
  /** Macros in the replacements of others. */
  macroDepth: 200,
  /** Of all the replacements in one file, with what it includes. */
  macroCharacters: 4_000_000,
  continuationLines: 5_000,
  /** Of one statement, not counting blanks outside constants. */
  statementCharacters: 400_000,
  /** IF, DO, SELECT CASE and OpenMP constructs inside each other. */
  blockDepth: 200,
  parenthesisDepth: 200,
  /** Operations that each take the result of the one before, as in `A+B+C`. */
  expressionDepth: 1_000,
  /** Reading stops after this many errors. */
  errors: 200,
} as const;

/** As much as need be read of a source file: with a byte more than the limit, it is refused. */
export const MOST_BYTES_TO_READ = LIMITS.sourceBytes + 1;

export function showLimit(limit: keyof typeof LIMITS): string {
  return String(LIMITS[limit]).replace(/\B(?=(\d{3})+$)/g, ',');
}
