/** Inside a worker: what the user calls some storage, and what it holds. */

import type { Reference } from '../program/expressions.js';
import { fixedSizeOf, SIZE_OF, subscriptedName } from '../program/program.js';
import type { Bound, StoredType, Variable } from '../program/program.js';
import type { Memory } from '../runtime/memory.js';

const MOST_ELEMENTS = 4;
const MOST_CHARACTERS = 40;

/** The shortest decimal that stands for a number in single precision. */
function realText(value: number, isSingle: boolean): string {
  let text = String(value);
  for (let digits = 9; isSingle && digits > 0; digits--) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) text = String(shorter);
  }
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

function numberText(view: DataView, type: Exclude<StoredType, 'u8'>, at: number): string {
  switch (type) {
    case 'i8':
      return String(view.getInt8(at));
    case 'i16':
      return String(view.getInt16(at, true));
    case 'i32':
      return String(view.getInt32(at, true));
    case 'i64':
      return String(view.getBigInt64(at, true));
    case 'f32':
      return realText(view.getFloat32(at, true), true);
    case 'f64':
      return realText(view.getFloat64(at, true), false);
    case 'c32':
      return `(${numberText(view, 'f32', at)},${numberText(view, 'f32', at + 4)})`;
    case 'c64':
      return `(${numberText(view, 'f64', at)},${numberText(view, 'f64', at + 8)})`;
  }
}

export function valueText(memory: Memory, type: StoredType, address: number, length: number) {
  if (type === 'u8') {
    const bytes = memory.bytes.slice(address, address + Math.min(length, MOST_CHARACTERS));
    return `'${new TextDecoder().decode(bytes)}${length > MOST_CHARACTERS ? '...' : ''}'`;
  }
  const count = Math.floor(length / SIZE_OF[type]);
  const shown = Array.from({ length: Math.min(count, MOST_ELEMENTS) }, (_, index) =>
    numberText(memory.view, type, address + index * SIZE_OF[type]),
  );
  return [...shown, ...(count > MOST_ELEMENTS ? ['...'] : [])].join(', ');
}

/** "A(3,7)". `fp` is the frame of the procedure that has the reference. */
export function elementName(
  { view }: Memory,
  fp: number,
  { variable }: Reference,
  address: number,
  length: number,
): string {
  const baseOf = ({ storage }: Variable): number | undefined => {
    if (storage.class === 'static') return storage.address;
    if (storage.class === 'frame') return fp + storage.offset;
    return storage.class === 'indirect' ? valueOf(storage.pointer) : undefined;
  };
  const valueOf = (bound: Bound) => {
    if (typeof bound === 'number') return bound;
    const at = baseOf(bound);
    return at === undefined ? undefined : view.getInt32(at, true);
  };
  const { name, dimensions } = variable;
  const base = baseOf(variable);
  if (dimensions.length === 0 || base === undefined) return name;
  if (length > SIZE_OF[variable.type] && length === fixedSizeOf(variable)) return name;
  const subscripts: number[] = [];
  let offset = address - base;
  for (const { lower, stride } of dimensions.toReversed()) {
    const bytes = valueOf(stride) || SIZE_OF[variable.type];
    const steps = Math.trunc(offset / bytes);
    subscripts.unshift((valueOf(lower) ?? 1) + steps);
    offset -= steps * bytes;
  }
  return subscriptedName(variable, subscripts);
}
