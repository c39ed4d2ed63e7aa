/** Finds which of some words stands at a place in a text that has no blanks. */

export class Words {
  /** By initial, the longest first. */
  private readonly byInitial = new Map<string, string[]>();

  constructor(private readonly words: readonly string[]) {}

  /** The longest of them at `start`; empty if there is none. */
  at(text: string, start: number): string {
    const initial = text.charAt(start);
    let words = this.byInitial.get(initial);
    if (!words) {
      words = this.words.filter((word) => word[0] === initial).sort((a, b) => b.length - a.length);
      this.byInitial.set(initial, words);
    }
    return words.find((word) => text.startsWith(word, start)) ?? '';
  }
}
