/** Checks an address that the program has computed. */

import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  and,
  assign,
  compare,
  convert,
  int,
  not,
  read,
  service,
  when,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { DATA_START, type Variable } from '../../program/program.js';
import type { Context } from './context.js';
import type { Frame } from './frame.js';

/** The end of the program's data, as each frame last saw it. It only ever rises. */
const knownEnds = new WeakMap<Frame, Variable>();

function knownEnd(frame: Frame): Variable {
  const end = knownEnds.get(frame) ?? frame.within(frame.prologue, () => frame.store(int(0)));
  knownEnds.set(frame, end);
  return end;
}

/** Whether so many bytes from `pointer` on are the program's. The runtime is seldom asked. */
export function isData(
  { frame }: Context,
  pointer: Variable,
  bytes: Expression,
  at: Site,
): Expression {
  const end = knownEnd(frame);
  const needed = frame.snapshot(add(convert('i64', read(pointer)), convert('i64', bytes)));
  const fits = compare('le', needed, convert('i64', read(end)));
  frame.emit(when(not(fits), [assign(whole(end), service('dataEnd', at))]));
  return and(compare('ge', read(pointer), int(DATA_START)), fits);
}
