/** What has been hot, on any thread or in an earlier run, and the optimised code made for it. */

import type { Assembly } from '../binary/module.js';
import type { Fingerprint, Link } from './fingerprint.js';
import { Log } from './log.js';

/** An Assembly without its bytes, in which each function is a position among the `links`. */
type Relocations = Record<Exclude<keyof Assembly, 'bytes'>, number[]>;

interface Heading {
  spot: string;
  /** Absent for a spot that has had only quick code. */
  code?: Relocations & {
    shape: string;
    /** The callees that had run. Lowering must be told the same to come to the same shape. */
    ran: number[];
  };
}

export type StoredCode = Required<Heading>['code'] & { bytes: Uint8Array };

/** Ends the heading of a record, which is JSON. The bytes of a module follow. */
const NEW_LINE = 10;

export class CodeStore {
  private readonly log: Log;
  private readonly spots = new Map<string, StoredCode | undefined>();

  constructor(buffer: SharedArrayBuffer) {
    this.log = new Log(buffer);
    this.catchUp();
  }

  wasHot(spot: string): boolean {
    return this.spots.has(spot);
  }

  codeFor(spot: string): StoredCode | undefined {
    this.catchUp();
    return this.spots.get(spot);
  }

  noteHot(spot: string): void {
    if (!this.wasHot(spot)) this.append({ spot }, new Uint8Array());
  }

  keep(spot: string, ran: number[], { shape, links }: Fingerprint, assembly: Assembly): void {
    const positions = new Map(links.map((link, position) => [link, position]));
    const positionOf = (link: Link): number => {
      const position = positions.get(link);
      if (position === undefined) throw new Error('the optimiser has brought in a function');
      return position;
    };
    const [functions, globals, failures] = [
      assembly.functions,
      assembly.globals,
      assembly.failures,
    ].map((used: Link[]) => used.map(positionOf));
    this.append({ spot, code: { shape, ran, functions, globals, failures } }, assembly.bytes);
  }

  /** Does the work, unless another thread is at work on the spot. Says whether it did. */
  exclusively(spot: string, work: () => void): boolean {
    const hash = [...spot].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) >>> 0, 0);
    return this.log.exclusively(hash, work);
  }

  private append(heading: Heading, bytes: Uint8Array): void {
    const text = new TextEncoder().encode(`${JSON.stringify(heading)}\n`);
    const record = new Uint8Array(text.length + bytes.length);
    record.set(text);
    record.set(bytes, text.length);
    this.log.append(record);
  }

  private catchUp(): void {
    for (const record of this.log.news()) {
      const end = record.indexOf(NEW_LINE);
      const { spot, code } = JSON.parse(new TextDecoder().decode(record.slice(0, end))) as Heading;
      const bytes = record.subarray(end + 1);
      this.spots.set(spot, code ? { ...code, bytes } : this.spots.get(spot));
    }
  }
}

/** Binds stored code to this thread's functions, if it was made from the same shape. */
export function relocate(code: StoredCode, { shape, links }: Fingerprint): Assembly | undefined {
  if (code.shape !== shape) return undefined;
  const bound = <Bound>(positions: number[]) => positions.map((at) => links[at] as Bound);
  return {
    bytes: code.bytes.slice(),
    functions: bound(code.functions),
    globals: bound(code.globals),
    failures: bound(code.failures),
  };
}
