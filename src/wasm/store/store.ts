/** The code that has been made for a program, on any thread or in an earlier run. */

import type { Code, Quality } from './code.js';
import { Log } from './log.js';

interface Heading extends Omit<Code, 'bytes'> {
  spot: string;
  assumptions: string;
}

/** Ends the heading of a record, which is JSON. The bytes of a module follow. */
const NEW_LINE = 10;

function hashOf(spot: string): number {
  return [...spot].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) >>> 0, 0);
}

export class CodeStore {
  private readonly log: Log;
  /** The best code of each spot. */
  private readonly spots = new Map<string, Code>();

  /** Only code that was made under the same `assumptions` is seen. */
  constructor(
    buffer: SharedArrayBuffer,
    private readonly assumptions: string,
  ) {
    this.log = new Log(buffer);
    this.catchUp();
  }

  has(spot: string): boolean {
    return this.spots.has(spot);
  }

  /** Code of at least that quality. */
  find(spot: string, quality: Quality): Code | undefined {
    this.catchUp();
    const code = this.spots.get(spot);
    return quality === 'quick' || code?.quality === quality ? code : undefined;
  }

  /** Whether another thread may be making code for the spot. */
  isInHand(spot: string): boolean {
    return this.log.isClaimed(hashOf(spot));
  }

  /** Finds the code, or waits for the thread that is making it, or else makes it. */
  obtain(spot: string, quality: Quality, make: () => Code): Code {
    const found = () => this.find(spot, quality);
    return found() ?? this.log.exclusively(hashOf(spot), () => found() ?? this.keep(spot, make()));
  }

  private keep(spot: string, code: Code): Code {
    const { bytes, ...rest } = code;
    const heading: Heading = { spot, assumptions: this.assumptions, ...rest };
    const text = new TextEncoder().encode(`${JSON.stringify(heading)}\n`);
    const record = new Uint8Array(text.length + bytes.length);
    record.set(text);
    record.set(bytes, text.length);
    this.log.append(record);
    return code;
  }

  private catchUp(): void {
    for (const record of this.log.news()) {
      const end = record.indexOf(NEW_LINE);
      const heading = JSON.parse(new TextDecoder().decode(record.slice(0, end))) as Heading;
      const { spot, assumptions, ...rest } = heading;
      if (assumptions !== this.assumptions || this.spots.get(spot)?.quality === 'optimised')
        continue;
      this.spots.set(spot, { ...rest, bytes: record.subarray(end + 1) });
    }
  }
}
