/**
 * What makes optimised code good for another thread, or another run: it was made from routines of the
 * same shape. They may differ only in the functions that they hold, which are bound when it is linked.
 */

import type { Routine } from '../ir/nodes.js';

/** An implementation of an Import, a `resolve` of a Global or a `raise` of a Failure. */
export type Link = (...args: never[]) => unknown;

export interface Fingerprint {
  /** 64 bits of hash. */
  shape: string;
  /** In the order of their first appearance, which is the same wherever the shape is. */
  links: Link[];
}

const real = new Float64Array(1);
const halves = new Int32Array(real.buffer);

const enum Tag {
  number,
  text,
  link,
  identity,
  open,
  close,
}

class Hasher {
  readonly links = new Map<Link, number>();
  /** Locals and labels, which count only for which of them are the same. */
  private readonly identities = new Map<unknown, number>();
  private low = 0x811c9dc5;
  private high = 0x2545f491;

  get shape(): string {
    return `${this.low >>> 0}-${this.high >>> 0}`;
  }

  add(thing: unknown): void {
    if (typeof thing === 'object' && thing !== null) return this.object(thing);
    if (typeof thing === 'function') return this.numbered(Tag.link, this.links, thing as Link);
    if (typeof thing === 'symbol') return this.numbered(Tag.identity, this.identities, thing);
    if (typeof thing !== 'number') return this.text(String(thing));
    real[0] = thing;
    this.mix(Tag.number).mix(halves[0]).mix(halves[1]);
  }

  private object(thing: object): void {
    const fields = thing as Record<string, unknown>;
    if (fields.op === 'local') {
      this.numbered(Tag.identity, this.identities, thing);
      return this.add(fields.type);
    }
    this.mix(Tag.open);
    if (Array.isArray(thing) || thing instanceof Map) for (const item of thing) this.add(item);
    else for (const key in fields) this.mix(key.length).add(fields[key]);
    this.mix(Tag.close);
  }

  private text(text: string): void {
    this.mix(Tag.text).mix(text.length);
    for (let i = 0; i < text.length; i++) this.mix(text.charCodeAt(i));
  }

  private numbered<Item>(tag: Tag, numbers: Map<Item, number>, item: Item): void {
    let number = numbers.get(item);
    if (number === undefined) numbers.set(item, (number = numbers.size));
    this.mix(tag).mix(number);
  }

  private mix(word: number): this {
    const low = Math.imul(this.low ^ word, 0x9e3779b1);
    const high = Math.imul(this.high + word + low, 0x85ebca6b);
    this.low = low ^ (low >>> 15);
    this.high = high ^ (high >>> 13);
    return this;
  }
}

export function fingerprint(routines: Routine[]): Fingerprint {
  const hasher = new Hasher();
  hasher.add(routines);
  return { shape: hasher.shape, links: [...hasher.links.keys()] };
}
