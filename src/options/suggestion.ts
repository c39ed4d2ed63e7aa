/** A guess at the name that a user meant, for the end of a UsageError. */

import { closest } from '../diagnostics/spelling.js';

/** Empty if nothing is near. Case, hyphens and underscores do not count. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const plain = (text: string) => text.toLowerCase().replace(/[-_]/g, '');
  const spellings = candidates.map(plain);
  const meant =
    closest(plain(word), spellings) ??
    spellings.find((spelling) => word.length > 2 && spelling.includes(plain(word)));
  return meant === undefined ? '' : `; did you mean "${candidates[spellings.indexOf(meant)]}"?`;
}
