/** Doubles among the control words: some for the run, and some for each thread. */

import { threadBlock } from '../../runtime/layout.js';

/** Only the thread whose turn it is touches them, so they need no atomics. */
export class SharedCells {
  readonly run: Float64Array;
  private readonly cells: Float64Array;

  constructor(
    words: Int32Array,
    /** Where they start: a word of Run, and one of ThreadWord. */
    runWord: number,
    private readonly threadWord: number,
  ) {
    this.cells = new Float64Array(words.buffer, 0, words.length >> 1);
    this.run = this.cells.subarray(runWord / 2);
  }

  get(id: number, cell: number): number {
    return this.cells[(threadBlock(id) + this.threadWord) / 2 + cell];
  }

  set(id: number, cell: number, value: number): void {
    this.cells[(threadBlock(id) + this.threadWord) / 2 + cell] = value;
  }
}
