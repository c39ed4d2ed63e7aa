/** Signatures in which each argument is checked on its own. */

import type { Characteristics } from '../../typed/tree.js';
import { typeName, type Base, type Type } from '../../typed/types.js';
import { requireKnownSize } from '../core/conversions.js';
import { ORDERED, type FunctionSignature, type Reference, type Signature } from './reference.js';

/** Checks argument `i`, which is present. */
export type Rule = (call: Reference, i: number) => unknown;

export function of(...bases: Base[]): Rule {
  return (call, i) => call.operand(i, bases);
}

export function ofType(wanted: Type): Rule {
  return (call, i) => {
    const { type } = call.value(i);
    if (type !== wanted) call.wrongType(i, typeName(wanted), typeName(type));
  };
}

export const integer = of('integer');
export const real = of('real');
export const flag = of('logical', 'integer');
export const text: Rule = (call, i) => call.text(i);

/** The result takes it into account. */
export const kind: Rule = () => {};

/** A scalar or an array that the procedure fills. */
export function filled(base: Base): Rule {
  return (call, i) => requireKnownSize(call.target(i, [base]));
}

export const definedText = filled('character');

export const definedNumber: Rule = (call, i) => {
  call.target(i, ORDERED);
  call.value(i);
};

/** An array of rank one, or the element from which it is filled. */
export function definedElements(count: number): Rule {
  return (call, i) => {
    const { shape, path } = call.target(i, ORDERED);
    const last = path.at(-1);
    const rank = shape.length || (last?.kind === 'subscripts' ? last.subscripts.length : 0);
    if (rank !== 1) call.wrongType(i, `an array of ${count} elements`, 'not');
  };
}

/** The keys are the keywords, in order. */
export function taking(rules: Record<string, Rule>): Signature<void> {
  const checks = Object.values(rules);
  return [
    Object.keys(rules).join(' '),
    (call) => checks.forEach((check, i) => call.has(i) && check(call, i)),
  ];
}

export function yielding(
  result: Type | Characteristics | ((call: Reference) => Type | Characteristics),
  rules: Record<string, Rule> = {},
): FunctionSignature {
  const [keywords, check] = taking(rules);
  return [
    keywords,
    (call) => {
      check(call);
      return typeof result === 'function' ? result(call) : result;
    },
  ];
}

export function typeOfFirst(call: Reference): Type {
  return call.value(0).type;
}

/** The same signature for each of the names. */
export function each<Entry>(names: string, signature: Entry): Record<string, Entry> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, signature]));
}
