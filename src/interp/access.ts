/** Loads and stores, plain and observed. */

import type { Expression, Reference } from '../program/expressions.js';
import { SIZE_OF, type StoredType } from '../program/program.js';
import { imaginary } from '../runtime/math/index.js';
import { NEXT, type Code, type Step, type Value } from './code.js';
import { expression } from './expressions.js';
import { intOperand, readDouble, readInt, readSingle, realOperand } from './operands.js';
import { locate, Locator } from './references.js';
import type { Walker } from './walker.js';

function loadAt(view: DataView, type: StoredType, address: number): Value {
  switch (type) {
    case 'i32':
      return view.getInt32(address, true);
    case 'f64':
      return view.getFloat64(address, true);
    case 'f32':
      return view.getFloat32(address, true);
    case 'c64':
      imaginary[0] = view.getFloat64(address + 8, true);
      return view.getFloat64(address, true);
    case 'c32':
      imaginary[0] = view.getFloat32(address + 4, true);
      return view.getFloat32(address, true);
    case 'i64':
      return view.getBigInt64(address, true);
    case 'u8':
      return view.getUint8(address);
    case 'i8':
      return view.getInt8(address);
    case 'i16':
      return view.getInt16(address, true);
  }
}

function storeAt(view: DataView, type: StoredType, address: number, value: Value, im: number) {
  if (typeof value === 'bigint') return view.setBigInt64(address, value, true);
  switch (type) {
    case 'i32':
      return view.setInt32(address, value, true);
    case 'f64':
      return view.setFloat64(address, value, true);
    case 'f32':
      return view.setFloat32(address, value, true);
    case 'c64':
      view.setFloat64(address + 8, im, true);
      return view.setFloat64(address, value, true);
    case 'c32':
      view.setFloat32(address + 4, im, true);
      return view.setFloat32(address, value, true);
    case 'i16':
      return view.setInt16(address, value, true);
    default:
      return view.setInt8(address, value);
  }
}

export function load(walker: Walker, from: Reference, type = from.variable.type): Code<Value> {
  const { words, view } = walker;
  const locator = new Locator(walker, from);
  const observer = walker.observerOf(from.variable);
  if (observer !== undefined) {
    const { visible } = from.variable;
    const size = SIZE_OF[type];
    return (fp) => {
      const address = locate(words, locator, fp);
      if (visible) observer.step(from.at);
      observer.read(address, size, from);
      return loadAt(view, type, address);
    };
  }
  switch (type) {
    case 'i32':
      return (fp) => view.getInt32(locate(words, locator, fp), true);
    case 'f32':
      return (fp) => view.getFloat32(locate(words, locator, fp), true);
    case 'f64':
      return (fp) => view.getFloat64(locate(words, locator, fp), true);
    default:
      return (fp) => loadAt(view, type, locate(words, locator, fp));
  }
}

/** The general way to store: of any type, and observed if the variable is. */
export function store(
  walker: Walker,
  to: Reference,
  type = to.variable.type,
): (fp: number, value: Value) => void {
  const { words, view } = walker;
  const locator = new Locator(walker, to);
  const observer = walker.observerOf(to.variable);
  const { visible } = to.variable;
  const size = SIZE_OF[type];
  return (fp, value) => {
    const im = imaginary[0];
    const address = locate(words, locator, fp);
    if (visible) observer?.step(to.at);
    storeAt(view, type, address, value, im);
    observer?.wrote(address, size, to);
  };
}

export function assign(walker: Walker, to: Reference, value: Expression): Step {
  const { words, view } = walker;
  // Old programs keep integers and text in REAL variables. A copy must not quieten their "NaNs".
  const copiesBits = to.variable.type === 'f32' && value.op === 'load';
  const type = copiesBits ? 'i32' : to.variable.type;
  const plain = !copiesBits && walker.observerOf(to.variable) === undefined;

  if (plain && type === 'i32') {
    const [operand, locator] = [intOperand(walker, value), new Locator(walker, to)];
    return (fp) => {
      const result = readInt(words, operand, fp);
      view.setInt32(locate(words, locator, fp), result, true);
      return NEXT;
    };
  }
  if (plain && type === 'f64') {
    const [operand, locator] = [realOperand(walker, value), new Locator(walker, to)];
    return (fp) => {
      const result = readDouble(view, operand, fp);
      view.setFloat64(locate(words, locator, fp), result, true);
      return NEXT;
    };
  }
  if (plain && type === 'f32') {
    const [operand, locator] = [realOperand(walker, value), new Locator(walker, to)];
    return (fp) => {
      const result = readSingle(view, operand, fp);
      view.setFloat32(locate(words, locator, fp), result, true);
      return NEXT;
    };
  }
  const code = copiesBits ? load(walker, value.from, type) : expression(walker, value);
  const put = store(walker, to, type);
  return (fp) => {
    put(fp, code(fp));
    return NEXT;
  };
}
