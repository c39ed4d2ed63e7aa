/** DATA statements and initial values: they become the first contents of static storage. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { DATA_START } from '../../program/program.js';
import type * as ast from '../../syntax/ast.js';
import { int } from '../core/build.js';
import type { Context } from '../core/context.js';
import { invalid, refuse } from '../core/reporter.js';
import { bytesOf } from '../core/segment.js';
import { CHARACTER, type Type } from '../core/types.js';
import {
  convertValue,
  describeValue,
  encode,
  fitText,
  integer,
  type Value,
} from '../core/values.js';
import { constantInteger, constantValue } from '../expressions/constants.js';
import { fixedPart, type FixedPart } from './layout.js';

/** The most trips of all the implied DOs in one DATA list. */
const MAX_DATA_TRIPS = 20_000_000;

/** A constant, and how many more elements it is for. */
class Run {
  private last?: { type: Type; bytes: Uint8Array };

  constructor(
    private readonly value: Value,
    private readonly at: Place,
    public left: number,
  ) {}

  /** The same array each time, so that neighbouring elements make one initializer. */
  bytesFor(type: Type, size: number): Uint8Array {
    if (this.last?.type !== type || this.last.bytes.length !== size)
      this.last = { type, bytes: this.encodeAs(type, size) };
    return this.last.bytes;
  }

  private encodeAs(type: Type, size: number): Uint8Array {
    const { value, at } = this;
    if (value.kind === 'hollerith' || (value.kind === 'text' && value.form === 'literal'))
      return bytesOf(fitText(value.value, size));
    if (type !== CHARACTER) return encode(convertValue(value, type, at))!;
    if (value.kind === 'boz')
      return bytesOf(fitText(String.fromCharCode(Number(value.bits & 0xffn)), size));
    invalid(at, `a CHARACTER variable cannot be given a value that is ${describeValue(value)}`);
  }
}

export function initializeData(cx: Context): void {
  const { reporter } = cx.compilation;
  for (const { name, value } of cx.unit.initialValues) {
    reporter.guard(() => {
      const run = new Run(
        constantValue(cx, value, `the initial value of ${name.name}`),
        value.at,
        Infinity,
      );
      fill(cx, fixedPart(cx, name, true), [run]);
    });
  }
  for (const { objects, values } of cx.unit.data) {
    reporter.guard(() => {
      const runs = values.map(({ repeat, value }) => {
        const count = repeat ? constantInteger(cx, repeat, 'a repeat count') : 1;
        return new Run(constantValue(cx, value, 'a value in DATA'), value.at, Math.max(count, 0));
      });
      // Like gfortran, this lets either list be longer than the other.
      fillItems(cx, objects, runs.reverse(), { trips: MAX_DATA_TRIPS });
    });
  }
}

function fillItems(
  cx: Context,
  items: ast.ListItem[],
  runs: Run[],
  budget: { trips: number },
): void {
  for (const item of items) {
    if (item.kind !== 'impliedDo') {
      fill(cx, fixedPart(cx, item, true), runs);
      continue;
    }
    const [start, end, step] = [item.start, item.end, item.step].map((node) =>
      node ? constantInteger(cx, node, 'a bound of an implied DO in DATA') : 1,
    );
    if (step === 0) invalid(item.at, 'the step of this implied DO is zero');
    const bindings = new Map(cx.bindings);
    const inner = { ...cx, bindings };
    for (
      let index = start;
      runs.length > 0 && (step > 0 ? index <= end : index >= end);
      index += step
    ) {
      if (budget.trips-- === 0) {
        refuse(
          'limit',
          item.at,
          `the implied DOs of a DATA list may make at most ${MAX_DATA_TRIPS} trips`,
          { help: 'name the whole array instead' },
        );
      }
      bindings.set(item.variable.name, integer(int(index)));
      fillItems(inner, item.items, runs, budget);
    }
  }
}

/** Takes values from the end of `runs`. */
function fill(cx: Context, { entity, offset, size, count }: FixedPart, runs: Run[]): void {
  const { type, variable } = cx.scope.lookup(entity, entity.at);
  const { storage } = variable;
  if (storage.class !== 'static' && storage.class !== 'thread')
    invalid(entity.at, `${entity.name} cannot be given an initial value`);
  const segment =
    storage.class === 'static' ? cx.compilation.staticData : cx.compilation.threadData;
  const start =
    offset + (storage.class === 'static' ? storage.address - DATA_START : storage.offset);
  for (let done = 0; done < count && runs.length > 0;) {
    const run = runs[runs.length - 1];
    const repeat = Math.min(run.left, count - done);
    segment.initialize(start + done * size, run.bytesFor(type, size), repeat);
    done += repeat;
    run.left -= repeat;
    if (run.left === 0) runs.pop();
  }
}
