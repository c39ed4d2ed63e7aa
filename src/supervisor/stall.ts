/** Sees, from the control blocks alone, that no thread of a run can ever go on. */

import { Run, ThreadWord, threadBlock } from '../runtime/layout.js';
import { Awaited, awaitsTheWorld } from '../threads/wait.js';

/**
 * How many looks a spin loop is given. It is as hopeless as a deadlock from the second, but someone
 * who wrote it on purpose, to try Ctrl-C, should get the time to press it.
 */
const LOOKS_AT_A_SPIN = 500;

export class StallWatch {
  private waits = '';
  private looks = 0;

  constructor(
    private readonly words: Int32Array,
    /** Whether a thread that spins in vain counts as blocked. */
    private readonly judgesSpins: boolean,
  ) {}

  /**
   * One look is not a consistent picture. But if a second finds every thread still in the very same
   * wait, with its condition unmet, then none has run in between, and none can run again.
   */
  look(): boolean {
    const { words } = this;
    const threads = Atomics.load(words, Run.workersWanted);
    let waits = '';
    let spins = false;
    for (let id = 0; id < threads; id++) {
      const word = (offset: number) => Atomics.load(words, threadBlock(id) + offset);
      const awaited = word(ThreadWord.awaited);
      if (awaited === 0 || awaitsTheWorld(awaited)) return false;
      if (awaited === Awaited.spin) spins = true;
      else if (Atomics.load(words, word(ThreadWord.awaitedWord)) !== word(ThreadWord.awaitedValue))
        return false;
      waits += `${word(ThreadWord.waits)} `;
    }
    this.looks = waits === this.waits ? this.looks + 1 : 1;
    this.waits = waits;
    return spins ? this.judgesSpins && this.looks >= LOOKS_AT_A_SPIN : this.looks >= 2;
  }
}
