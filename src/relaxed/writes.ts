/** Enters one thread's writes in the History, when memory already holds them. */

import { DATA_START, type Site } from '../program/program.js';
import type { Thread } from '../threads/thread.js';
import type { Flushes } from './flushes.js';
import { blend, maskOf, wordOf, Write, type History } from './history.js';

export class Writes {
  constructor(
    private readonly thread: Thread,
    private readonly history: History,
    private readonly flushes: Flushes,
    /** Whether a write of these bytes gets to memory before the conflicting one. */
    private readonly overtakes: (conflicting: number, mask: number) => boolean,
  ) {}

  record(address: number, length: number, at: Site, commitsAt: number, mayOvertake: boolean) {
    const { history } = this;
    const words = this.wordsWith(wordOf(address + length));
    const { time } = history;
    const end = history.cover(address + length);
    for (let word = wordOf(address); 4 * word < end; word++) {
      const mask = maskOf(word, address, end);
      const conflicting = history.lastWrite(word);
      if (mayOvertake && this.repeats(conflicting, word, mask)) continue;
      const write = history.add();
      history.set(write, Write.word, word);
      history.set(write, Write.mask, mask);
      history.set(write, Write.thread, this.thread.id);
      history.set(write, Write.site, at);
      history.set(write, Write.time, time);
      history.set(write, Write.commitsAt, commitsAt);
      history.set(write, Write.flushed, 0);
      this.flushes.wrote(write);
      if (mayOvertake && this.overtakes(conflicting, mask)) {
        // The conflicting write will be committed after this write, so it stays the last one.
        history.set(write, Write.replaced, history.get(conflicting, Write.replaced));
        history.set(write, Write.previous, history.get(conflicting, Write.previous));
        history.set(conflicting, Write.replaced, words[word]);
        history.set(conflicting, Write.previous, write);
        words[word] = blend(words[word], history.lastValue(word), mask);
      } else {
        history.set(write, Write.replaced, history.lastValue(word));
        history.set(write, Write.previous, conflicting);
        history.setLastWrite(word, write);
        history.setLastValue(word, blend(history.lastValue(word), words[word], mask));
      }
    }
  }

  /** A loop that stores one value again and again must not crowd its flag out of the history. */
  private repeats(last: number, word: number, mask: number): boolean {
    const { history } = this;
    return (
      ((this.wordsWith(word)[word] ^ history.lastValue(word)) & mask) === 0 &&
      last > history.forgotten &&
      history.get(last, Write.thread) === this.thread.id &&
      history.get(last, Write.mask) === mask
    );
  }

  /** From now on every thread sees what memory holds here. */
  settle(address: number, length: number): void {
    const { history } = this;
    const words = this.wordsWith(wordOf(address + length));
    const end = history.cover(address + length);
    const inTeam = this.thread.member.activeLevel > 0;
    for (let word = wordOf(address); 4 * word < end; word++) {
      history.setLastValue(word, words[word]);
      if (inTeam) history.setLastWrite(word, 0);
    }
  }

  learnInitialValues(): void {
    for (const { offset, bytes, repeat } of this.thread.program.staticData.initializers) {
      this.settle(DATA_START + offset, bytes.length * repeat);
    }
  }

  private wordsWith(word: number): Int32Array {
    return this.thread.memory.wordsAt(4 * word);
  }
}
