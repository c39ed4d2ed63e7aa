/**
 * What the seed decides about a write: how long it stays in its thread's view before it reaches
 * memory unflushed, and how long another thread's view then takes to notice it.
 *
 * A delay is a function of the write and the thread, and is not drawn anew at each read. So a thread
 * that has seen a write never stops seeing it, and the words of one value arrive together.
 */

import { Random, scramble, Stream } from './random.js';

interface Pattern {
  /** The chances of no delay at all: before memory has a write, and before a reader notices it. */
  committed: number;
  noticed: number;
  /** A thread notices the first write that it looks for after a flush: a flag without its data. */
  noticesFirst?: true;
  /** A thread keeps back its first write after a flush: data that its flag overtakes. */
  keepsFirst?: true;
}

/** A run keeps to one of these, as a machine does. Seeds that follow each other go through them all. */
const PATTERNS: readonly Pattern[] = [
  { committed: 1, noticed: 1 },
  { committed: 1, noticed: 0.5 },
  { committed: 1, noticed: 0, noticesFirst: true },
  { committed: 1, noticed: 0 },
  { committed: 1, noticed: 1, keepsFirst: true },
  { committed: 1, noticed: 1 },
  { committed: 0.5, noticed: 1 },
  { committed: 1, noticed: 0, noticesFirst: true },
  { committed: 0.4, noticed: 0.9 },
  { committed: 0.1, noticed: 0.2 },
];

/** Of the delays, this share is short, and the rest last until a flush. */
const SHORT_SHARE = 0.25;
const LONGEST_SHORT = 16;

const COMMITTING = -1;
const OVERTAKING = -2;

export class Delays {
  private readonly pattern: Pattern;
  private readonly salt: number;
  private firstSought: number | undefined;
  private firstMade: number | undefined;

  constructor(
    seed: number,
    private readonly thread: number,
  ) {
    this.pattern = PATTERNS[seed % PATTERNS.length];
    this.salt = new Random(seed, Stream.delays).below(2 ** 31);
  }

  untilCommitted(time: number): number {
    if (this.pattern.keepsFirst && time === (this.firstMade ??= time)) return Infinity;
    return this.delay(this.pattern.committed, time, COMMITTING);
  }

  untilNoticed(time: number): number {
    if (this.pattern.noticesFirst && time === (this.firstSought ??= time)) return 0;
    return this.delay(this.pattern.noticed, time, this.thread);
  }

  flushedAll(): void {
    this.firstSought = this.firstMade = undefined;
  }

  overtakes(time: number): boolean {
    return this.fraction(time, OVERTAKING) < 0.75;
  }

  private delay(prompt: number, time: number, question: number): number {
    if (prompt === 1) return 0;
    const late = (this.fraction(time, question) - prompt) / (1 - prompt);
    if (late < 0) return 0;
    return late < SHORT_SHARE ? Math.ceil((late / SHORT_SHARE) * LONGEST_SHORT) : Infinity;
  }

  private fraction(time: number, question: number): number {
    return (scramble(scramble(this.salt ^ time) + question) >>> 0) / 2 ** 32;
  }
}
