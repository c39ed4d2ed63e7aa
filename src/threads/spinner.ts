/**
 * The spinning that comes before a thread sleeps. It is long, because a core that has gone to sleep
 * starts late and so makes the next wait a long one too. But where other processes have the cores, it
 * only keeps a team-mate out. So each failure in a row shortens it, but for a full try now and then.
 */

/** About 1 ms in all. */
const ROUNDS = 100;
const LOOKS_PER_ROUND = 2000;

const SHARE_AFTER_FAILURE = 0.7;
const FAILURES_PER_FULL_TRY = 128;

/** A round that takes this long has lost its core on the way. */
const PREEMPTED_MILLISECONDS = 2;

function changes(words: Int32Array, word: number, value: number, looks: number): boolean {
  for (; looks > 0; looks--) if (Atomics.load(words, word) !== value) return true;
  return false;
}

export class Spinner {
  private failures = 0;

  /** Yields whether the word has ceased to hold `value`. */
  spinWhile(words: Int32Array, word: number, value: number): boolean {
    let looks = ROUNDS * LOOKS_PER_ROUND;
    if (this.failures % FAILURES_PER_FULL_TRY !== 0) looks *= SHARE_AFTER_FAILURE ** this.failures;
    // Most waits end in the first round, which does without the clock.
    for (let began = 0; looks >= 1; looks -= LOOKS_PER_ROUND) {
      const changed = changes(words, word, value, Math.min(looks, LOOKS_PER_ROUND) | 0);
      const now = changed && began === 0 ? 0 : Date.now();
      if (began !== 0 && now - began >= PREEMPTED_MILLISECONDS) break;
      if (changed) {
        this.failures = 0;
        return true;
      }
      began = now;
    }
    this.failures++;
    return false;
  }
}
