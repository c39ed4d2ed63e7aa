/** The form in which the build hands over the rules of the `.ne` files. */

import type { Place } from '../src/diagnostics/diagnostic.js';

export type Terminal = { type: string } | { literal: string };

export interface Rule<Value = unknown> {
  name: string;
  symbols: (string | Terminal)[];
  /**
   * Makes the rule's value from those of its symbols. It runs once, on the parse that was found, so
   * it may change what it is given, or throw a Refusal. Without an action, a rule of one symbol has
   * that symbol's value, and any other the array of them.
   */
  action?: (children: Value[], at: Place) => unknown;
  /** Many actions take no place, and making one is much of their cost. */
  takesPlace: boolean;
  /** The types and literals that can be its first token, each between blanks. Absent if it can be empty. */
  first?: string;
  /** The same for its second token. Absent if it need not have one. */
  second?: string;
}
