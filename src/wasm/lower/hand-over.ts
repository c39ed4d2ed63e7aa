/** Compiled code's end of the record of `imports/hand-over.ts`. */

import { type HandOver, type Name, NAMES, wordOf } from '../imports/hand-over.js';
import { apply } from '../ir/build.js';
import type { Local, Value } from '../ir/nodes.js';
import type { FunctionBuilder } from './builder.js';

export function loadField(builder: FunctionBuilder, name: Name): Value {
  return apply('i64.trunc_sat_f64', builder.readWord(wordOf(name), 'f64'));
}

export function loadRecord(builder: FunctionBuilder): HandOver<Local> {
  const fields = NAMES.map((name) => [name, builder.copy(loadField(builder, name))]);
  return Object.fromEntries(fields) as HandOver<Local>;
}

export function storeRecord(builder: FunctionBuilder, record: HandOver<Local>): void {
  for (const name of NAMES) builder.writeWord(wordOf(name), apply('f64.convert_i64', record[name]));
}
