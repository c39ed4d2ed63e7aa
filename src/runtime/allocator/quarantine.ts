/**
 * The blocks that were freed last, which a seeded run does not use again at once. So a dangling
 * pointer leads to no live data, and `check` can tell where its target was freed. One thread runs
 * at a time in such a run, so there is no lock.
 */

import type { Site } from '../../program/program.js';
import { ControlArea } from '../layout.js';

const MOST_BLOCKS = 1024;
const MOST_BYTES = 32 * 2 ** 20;

const Count = { oldest: 0, blocks: 1, bytes: 2 } as const;

export class Quarantine {
  private readonly counts: Int32Array;
  /** Three rings. A place that is empty has the address 0. */
  private readonly addresses: Int32Array;
  private readonly sizes: Int32Array;
  private readonly sites: Int32Array;

  constructor(private readonly thread: { words: Int32Array; site: Site }) {
    const part = (i: number) => {
      const start = ControlArea.quarantine.start + i * MOST_BLOCKS;
      return thread.words.subarray(start, start + MOST_BLOCKS);
    };
    [this.counts, this.addresses, this.sizes, this.sites] = [0, 1, 2, 3].map(part);
  }

  has(address: number): boolean {
    return this.addresses.includes(address);
  }

  /** Where the block with this byte was freed. */
  siteOf(address: number): Site | undefined {
    const place = this.addresses.findIndex(
      (start, i) => start !== 0 && start <= address && address < start + this.sizes[i],
    );
    return place < 0 ? undefined : this.sites[place];
  }

  /** Makes room by giving the oldest blocks to `release`. */
  add(address: number, size: number, release: (address: number) => void): void {
    const { counts } = this;
    while (counts[Count.blocks] === MOST_BLOCKS || counts[Count.bytes] > MOST_BYTES)
      release(this.takeOldest());
    const place = (counts[Count.oldest] + counts[Count.blocks]++) % MOST_BLOCKS;
    this.addresses[place] = address;
    this.sizes[place] = size;
    this.sites[place] = this.thread.site;
    counts[Count.bytes] += size;
  }

  empty(release: (address: number) => void): void {
    while (this.counts[Count.blocks] > 0) release(this.takeOldest());
  }

  private takeOldest(): number {
    const { counts } = this;
    const place = counts[Count.oldest];
    const address = this.addresses[place];
    this.addresses[place] = 0;
    counts[Count.oldest] = (place + 1) % MOST_BLOCKS;
    counts[Count.blocks]--;
    counts[Count.bytes] -= this.sizes[place];
    return address;
  }
}
