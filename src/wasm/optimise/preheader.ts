/** The code before a loop, and what does not change while the loop runs. */

import { Run } from '../../runtime/layout.js';
import { apply, int, load, local, offset, select, set, split } from '../ir/build.js';
import type { Access, Local, Loop, Step, Value } from '../ir/nodes.js';
import { CONTROL_WORDS } from '../ir/places.js';
import { assignedIn, keyOf } from '../ir/walk.js';

export class Preheader {
  readonly steps: Step[] = [];
  private readonly hoisted = new Map<string, Local>();

  /** The locals that the loop assigns. */
  readonly variant: Set<Local>;

  constructor(private readonly loop: Loop) {
    this.variant = assignedIn([loop]);
  }

  /** What one of those holds before the first iteration. */
  firstValue(variable: Local): Value {
    return this.loop.initial?.get(variable) ?? this.hoistWhole(variable);
  }

  /** Takes the steps that have been added, to be run from here on. */
  flush(): Step[] {
    return this.steps.splice(0);
  }

  isInvariant(value: Value): boolean {
    if (value.op === 'apply') return value.args.every((arg) => this.isInvariant(arg));
    return value.op === 'constant' || (value.op === 'local' && !this.variant.has(value));
  }

  /** Computes a value before the loop, all but its constant term. */
  hoist(value: Value): Value {
    if (value.type !== 'i32') return this.hoistWhole(value);
    const [rest, term] = split(value);
    return rest ? offset(this.hoistWhole(rest), term) : value;
  }

  hoistWhole(value: Value): Value {
    if (value.op !== 'apply' && this.isInvariant(value)) return value;
    const key = keyOf(value);
    let holder = this.hoisted.get(key);
    if (!holder) {
      this.hoisted.set(key, (holder = local(value.type)));
      this.steps.push(set(holder, value));
    }
    return holder;
  }

  /**
   * Loads before the loop, where the address may not have been checked yet. If it is a wild one,
   * the loop fails that check before it uses the result, so anything may be loaded instead.
   */
  preload({ width, address, place }: Access): Local {
    let safe = address;
    if (!place.alwaysValid) {
      const wanted = this.hoist(address);
      const inside = apply('i32.le_u', wanted, load('i32', int(4 * Run.heapTop), CONTROL_WORDS));
      safe = select(inside, wanted, int(0));
    }
    const loaded = load(width, safe, place);
    const result = local(loaded.type);
    this.steps.push(set(result, loaded));
    return result;
  }
}
