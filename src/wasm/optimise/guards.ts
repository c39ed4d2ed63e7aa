/** Tests, made once before a loop, that show that no iteration fails a check or hits an alias. */

import { add, all, apply, constant, int, intOf, multiply, not, offset } from '../ir/build.js';
import { select, split, subtract } from '../ir/build.js';
import type { Access, Check, Step, Store, Value } from '../ir/nodes.js';
import { BYTES } from '../ir/places.js';
import { keyOf, mapBodies, targetsIn } from '../ir/walk.js';
import type { Trips } from './induction.js';
import type { Preheader } from './preheader.js';

const wide = (value: Value): Value => apply('i64.extend_u', value);
const widePlus = (value: Value, term: number): Value =>
  apply('i64.add', value, constant('i64', term));

/** The bytes that an access touches in the whole loop. `size` is an i64. */
export interface Footprint {
  start: Value;
  size: Value;
}

export function footprint(
  access: Access | Store,
  last: Value | undefined,
  preheader: Preheader,
): Footprint | undefined {
  const { address, width } = access;
  if (preheader.isInvariant(address))
    return { start: address, size: constant('i64', BYTES[width]) };
  if (address.op === 'affine' && last) {
    const { first, step } = address;
    const falls = apply('i32.lt_s', step, int(0));
    const stride = select(falls, subtract(int(0), step), step);
    return {
      start: preheader.hoist(select(falls, add(first, multiply(step, last)), first)),
      size: preheader.hoist(widePlus(apply('i64.mul', wide(last), wide(stride)), BYTES[width])),
    };
  }
  const extent = 'extent' in access ? access.extent : undefined;
  if (!extent?.every((value) => preheader.isInvariant(value))) return undefined;
  return { start: extent[0], size: wide(extent[1]) };
}

export function disjoint(a: Footprint, b: Footprint): Value {
  const clears = (from: Footprint, to: Footprint): Value =>
    apply('i64.ge_u', wide(subtract(to.start, from.start)), from.size);
  return all([clears(a, b), clears(b, a)]);
}

/** Checks that differ only in the constant term of their value. */
interface Family {
  rest: Value;
  least: number;
  most: number;
  step: Value;
  limit: Value;
  last: Value;
  /** Holds when the checks are never reached. */
  unreached: Value;
}

function passes({ rest, least, most, step, limit, last, unreached }: Family): Value {
  const lowest = wide(offset(rest, least));
  const below = (value: Value): Value => apply('i64.lt_u', value, wide(limit));
  const lastLowest = apply(
    'i64.add',
    lowest,
    apply('i64.mul', wide(last), apply('i64.extend_s', step)),
  );
  const stride = intOf(step);
  const atFirst = below(widePlus(lowest, most - least));
  const atLast = below(widePlus(lastLowest, most - least));
  let test = all([atFirst, atLast, ...(most > least ? [below(lastLowest)] : [])]);
  if (stride === 0) test = atFirst;
  else if (stride !== undefined) test = stride > 0 ? atLast : all([atFirst, below(lastLowest)]);
  return intOf(unreached) === 0 ? test : apply('i32.or', test, unreached);
}

/** Whether a condition picks out some iterations by their number, as `I .GT. 1` does. */
function picksIterations(value: Value): boolean {
  if (value.op !== 'apply') return value.op === 'affine';
  return value.type === 'i32' && value.args.some(picksIterations);
}

interface Position {
  /** The last iteration that can get here, if every earlier one may. */
  last: Value | undefined;
  unreached: Value;
}

export interface HoistedChecks {
  body: Step[];
  tests: Value[];
  /** Whether the tests also limit the trips to the length of some array. */
  bounded: boolean;
}

/** Takes out of the body those checks that a test before the loop can stand for. */
export function hoistChecks(
  body: Step[],
  trips: Trips | undefined,
  preheader: Preheader,
): HoistedChecks {
  const families = new Map<string, Family>();

  const adopt = (
    { value, limit }: Pick<Check, 'value' | 'limit'>,
    { last, unreached }: Position,
  ): boolean => {
    if (!preheader.isInvariant(limit)) return false;
    const moving = value.op === 'affine';
    if (moving ? !last : !preheader.isInvariant(value)) return false;
    const [rest = int(0), term] = split(moving ? value.first : value);
    const shape = {
      rest,
      step: moving ? value.step : int(0),
      limit,
      last: (moving && last) || int(0),
      unreached,
    };
    const key = Object.values(shape).map(keyOf).join();
    const { least, most } = families.get(key) ?? { least: term, most: term };
    families.set(key, { ...shape, least: Math.min(least, term), most: Math.max(most, term) });
    return true;
  };

  const list = (steps: Step[], start: Position): Step[] => {
    let here = start;
    return steps.flatMap((step): Step | Step[] => {
      if (step.kind === 'check') return adopt(step, here) ? [] : step;
      if (step.kind !== 'if') return mapBodies(step, (inner) => list(inner, here));
      if (step.optional) return step;
      if (step === trips?.exit) {
        here = { ...here, last: here.last && offset(here.last, -1) };
        return step;
      }
      const { condition } = step;
      // That an array is allocated, or an argument present, is a check like any other.
      const onlyFails = step.then[0]?.kind === 'fail' && step.else.length === 0;
      if (
        onlyFails &&
        condition.op !== 'affine' &&
        adopt({ value: condition, limit: int(1) }, here)
      ) {
        return [];
      }
      const picks = picksIterations(condition);
      const within = (skipped: Value): Position => {
        if (!preheader.isInvariant(condition)) return picks ? { ...here, last: undefined } : here;
        return {
          ...here,
          unreached:
            intOf(here.unreached) === 0 ? skipped : apply('i32.or', here.unreached, skipped),
        };
      };
      const then = list(step.then, within(not(condition)));
      const otherwise = list(step.else, within(not(not(condition))));
      if (picks && targetsIn([step]).size > 0) here = { ...here, last: undefined };
      return { ...step, then, else: otherwise };
    });
  };

  const remaining = list(body, { last: trips?.last, unreached: int(0) });
  const hoisted = [...families.values()];
  const bounded = hoisted.some(
    ({ step, limit, unreached }) => intOf(step) && intOf(limit) !== -1 && intOf(unreached) === 0,
  );
  return { body: remaining, tests: hoisted.map(passes), bounded };
}
