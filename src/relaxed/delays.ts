/**
 * What the seed decides about a write: how long it stays in its thread's view before it reaches
 * memory unflushed, and how long another thread's view then takes to notice it.
 *
 * A delay is a function of the write and the thread, and is not thrown anew at each read. So a thread
 * that has seen a write never stops seeing it, and the words of one value arrive together.
 */

import { Dice, scramble, Thrower } from '../threads/seeded/dice.js';

interface Habit {
  /** The chances of no delay at all. */
  lands: number;
  noticed: number;
  /** A thread notices the first write that it looks for after a flush: a flag without its data. */
  noticesFirst?: true;
  /** A thread keeps back its first write after a flush: data that its flag overtakes. */
  keepsFirst?: true;
}

/** A run keeps to one of these, as a machine does. Seeds that follow each other go through them all. */
const HABITS: readonly Habit[] = [
  { lands: 1, noticed: 1 },
  { lands: 1, noticed: 0.5 },
  { lands: 1, noticed: 0, noticesFirst: true },
  { lands: 1, noticed: 0 },
  { lands: 1, noticed: 1, keepsFirst: true },
  { lands: 1, noticed: 1 },
  { lands: 0.5, noticed: 1 },
  { lands: 1, noticed: 0, noticesFirst: true },
  { lands: 0.4, noticed: 0.9 },
  { lands: 0.1, noticed: 0.2 },
];

/** Of the delays, this share is short, and the rest last until a flush. */
const SHORT_SHARE = 0.25;
const LONGEST_SHORT = 16;

const LANDING = -1;
const OVERTAKING = -2;

export class Delays {
  private readonly habit: Habit;
  private readonly salt: number;
  private firstSought: number | undefined;
  private firstMade: number | undefined;

  constructor(
    seed: number,
    private readonly thread: number,
  ) {
    this.habit = HABITS[seed % HABITS.length];
    this.salt = new Dice(seed, Thrower.delays).below(2 ** 31);
  }

  untilLanding(time: number): number {
    if (this.habit.keepsFirst && time === (this.firstMade ??= time)) return Infinity;
    return this.delay(this.habit.lands, time, LANDING);
  }

  untilNoticed(time: number): number {
    if (this.habit.noticesFirst && time === (this.firstSought ??= time)) return 0;
    return this.delay(this.habit.noticed, time, this.thread);
  }

  /** The thread has flushed everything, so it has seen all that is in memory. */
  caughtUp(): void {
    this.firstSought = this.firstMade = undefined;
  }

  /** Whether a write gets to memory before an earlier one that is still in another thread's view. */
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
