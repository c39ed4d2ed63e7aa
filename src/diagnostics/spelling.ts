/** Finds the word that a misspelt one was meant to be. */

/** Counts characters added, dropped or changed, and neighbours swapped. */
function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= from.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= to.length; j++) {
      const change = rows[i - 1][j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      const swap = swapped ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(change, swap, rows[i - 1][j] + 1, row[j - 1] + 1);
    }
  }
  return rows[from.length][to.length];
}

export function squeeze(phrase: string): string {
  return phrase.replaceAll(' ', '');
}

/** The candidate that `word` is most likely a misspelling of. Blanks in candidates do not count. */
export function closest(
  word: string,
  candidates: readonly string[],
  mostEdits = word.length > 5 ? 2 : 1,
): string | undefined {
  let best: string | undefined;
  let bestDistance = mostEdits + 1;
  for (const candidate of candidates) {
    const spelling = squeeze(candidate);
    if (Math.abs(spelling.length - word.length) >= bestDistance) continue;
    const distance = editDistance(word, spelling);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** As `closest`, for the user's own names: short ones are too alike for a guess. */
export function closestName(name: string, candidates: Iterable<string>): string | undefined {
  const others = [...candidates].filter((candidate) => candidate !== name);
  return closest(name, others, Math.min(Math.floor(name.length / 3), 3));
}

export function didYouMean(word: string, candidates: readonly string[]): string | undefined {
  const meant = closest(word, candidates);
  return meant && `did you mean ${meant}?`;
}
