/** Writes baselines, on the one thread that is never ended in the middle of something. */

import { causeOf, shown, writeAtomically } from './disk.js';
import type { Verdict } from './judge.js';

export class BaselineWriter {
  private readonly writers = new Map<string, { name: string; bytes: Uint8Array }>();

  constructor(private readonly cwd: string) {}

  /** Yields the verdict without its records, or the failure to write one. */
  write(name: string, { records = [], ...verdict }: Verdict): Verdict {
    for (const { file, bytes } of records) {
      const failed = (cause: string): Verdict => {
        const message = `cannot write ${shown(this.cwd, file)}: ${cause}`;
        return { status: 'failed', reason: 'file', message };
      };
      const other = this.writers.get(file);
      if (other && Buffer.compare(other.bytes, bytes) !== 0) {
        return failed(`it is also the baseline of ${other.name}, whose output differs`);
      }
      try {
        writeAtomically(file, bytes);
      } catch (error) {
        return failed(causeOf(error));
      }
      this.writers.set(file, { name, bytes });
    }
    return verdict;
  }
}
