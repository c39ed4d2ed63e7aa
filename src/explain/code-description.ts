/** What the catalogue holds for each code. */

/** Each text but the summary starts on the line after its opening quote, and fits 80 columns. */
export interface CodeDescription {
  /** One line, for the list of codes. */
  summary: string;
  rule: string;
  /** Whole programs: `ompf check` gives the code for the wrong one, and nothing for the right. */
  examples?: { wrong: string; right: string };
}
