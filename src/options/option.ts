/** A row of the table of options, and the kinds of value that it may have. */

import { UsageError } from '../diagnostics/exit-codes.js';

export interface Option {
  /** Without its dashes. The flag of a switch turns it from its default. */
  flag: string;
  alias?: string;
  help: string;
  value: ValueKind;
}

/** `noun` is what the message about a wrong value calls the option. */
export type ValueKind =
  | { kind: 'switch'; default: boolean }
  /** A whole number, or else the word `or`. */
  | { kind: 'count'; noun: string; least: number; most?: number; or?: string }
  /** A number above 0. */
  | { kind: 'limit'; noun: string }
  | { kind: 'choice'; noun: string; choices: readonly string[] }
  | { kind: 'path' }
  /** The flag may be repeated. */
  | { kind: 'paths' }
  /** The flag may be repeated. `noun` says what each value is. */
  | { kind: 'texts'; noun: string; pattern: RegExp };

export type ValueOf<Kind extends ValueKind> = {
  switch: boolean;
  count: Kind extends { or: infer Word } ? number | Word : number;
  limit: number;
  choice: Kind extends { choices: readonly (infer Choice)[] } ? Choice : never;
  path: string;
  paths: readonly string[];
  texts: readonly string[];
}[Kind['kind']];

export function requireCount(name: string, value: unknown, least: number, most = Infinity): void {
  if (value === undefined) return;
  if (Number.isSafeInteger(value) && Number(value) >= least && Number(value) <= most) return;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  throw new UsageError(`${name} must be a whole number, ${range}`);
}

export function requireChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.some((choice) => choice === value)) return;
  throw new UsageError(`${name} must be one of ${choices.join(', ')}`);
}

export function requireValue(kind: ValueKind, value: unknown): void {
  if (value === undefined) return;
  switch (kind.kind) {
    case 'count':
      if (value !== kind.or) requireCount(kind.noun, value, kind.least, kind.most);
      return;
    case 'limit':
      if (typeof value === 'number' && value > 0) return;
      throw new UsageError(`${kind.noun} must be above 0`);
    case 'choice':
      return requireChoice(kind.noun, value, kind.choices);
    case 'texts':
      for (const text of Array.isArray(value) ? value : [undefined]) {
        if (typeof text === 'string' && kind.pattern.test(text)) continue;
        throw new UsageError(`expected ${kind.noun}, not ${text ?? 'a value outside a list'}`);
      }
      return;
    case 'switch':
    case 'path':
    case 'paths':
      return;
  }
}
