/**
 * What the steps just emitted have checked and computed. A run of statements mostly uses the same few
 * subscripts, so leaving the repeats out makes its code a fraction of the size, for every later stage.
 */

import type { Local, Step, Value } from '../ir/nodes.js';
import { keyOf, someValue } from '../ir/walk.js';

/** That some values have been met together. */
export interface Occurrence {
  isRepeat: boolean;
  /** A local that has been given the value. */
  holder?: Local;
}

export class StraightLine {
  private readonly occurrences = new Map<string, Occurrence>();
  /** The keys of the occurrences in which each local has a part. */
  private readonly keys = new Map<Local, string[]>();

  /** Notes that the values are met here. Memory may change unseen, so a load is always new. */
  meet(...values: Value[]): Occurrence {
    let key = '';
    for (const value of values) key += `${keyOf(value)};`;
    let occurrence = this.occurrences.get(key);
    if (occurrence) {
      occurrence.isRepeat = true;
      return occurrence;
    }
    occurrence = { isRepeat: false };
    const loads = (part: Value): boolean => {
      if (part.op === 'local' && !this.keys.get(part)?.push(key)) this.keys.set(part, [key]);
      return part.op === 'load';
    };
    if (!values.some((value) => someValue(value, loads))) this.occurrences.set(key, occurrence);
    return occurrence;
  }

  pass(step: Step): void {
    if (step.kind === 'set') this.forget(step.local);
    else if (step.kind === 'call') step.results.forEach((result) => this.forget(result));
    else if (step.kind === 'if' || step.kind === 'block' || step.kind === 'loop') this.end();
  }

  /** For a point at which control may come from elsewhere. */
  end(): void {
    if (this.occurrences.size === 0) return;
    this.occurrences.clear();
    this.keys.clear();
  }

  private forget(changed: Local): void {
    this.keys.get(changed)?.forEach((key) => this.occurrences.delete(key));
    this.keys.delete(changed);
  }
}
