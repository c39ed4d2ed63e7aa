/** Loads and stores, plain and observed. */

import { mayRace, mayRaceWithTasks } from '../analysis/alias.js';
import type { Expression, Reference } from '../program/expressions.js';
import { SIZE_OF, type StoredType } from '../program/program.js';
import { imaginary } from '../runtime/math/index.js';
import type { Memory } from '../runtime/memory.js';
import { Operation } from '../threads/operation.js';
import { NEXT, type Code, type Step, type Value } from './code.js';
import { addressOfBits, copyTo, isCopy } from './copies.js';
import { expression } from './expressions.js';
import { address } from './references.js';
import type { Walker } from './walker.js';

/** What a call of an observer weighs, in nodes. */
const OBSERVATION = 4;

export function loadFrom(memory: Memory, type: StoredType, at: Code<number>): Code<Value> {
  switch (type) {
    case 'u8':
      return (fp) => {
        const from = at(fp);
        return memory.viewAt(from).getUint8(from);
      };
    case 'i8':
      return (fp) => {
        const from = at(fp);
        return memory.viewAt(from).getInt8(from);
      };
    case 'i16':
      return (fp) => {
        const from = at(fp);
        return memory.viewAt(from).getInt16(from, true);
      };
    case 'i32':
      return (fp) => {
        const from = at(fp);
        return memory.viewAt(from).getInt32(from, true);
      };
    case 'i64':
      return (fp) => {
        const from = at(fp);
        return memory.viewAt(from).getBigInt64(from, true);
      };
    case 'f32':
      return (fp) => {
        const from = at(fp);
        return memory.viewAt(from).getFloat32(from, true);
      };
    case 'f64':
      return (fp) => {
        const from = at(fp);
        return memory.viewAt(from).getFloat64(from, true);
      };
    case 'c32':
      return (fp) => {
        const real = at(fp);
        const view = memory.viewAt(real);
        imaginary[0] = view.getFloat32(real + 4, true);
        return view.getFloat32(real, true);
      };
    case 'c64':
      return (fp) => {
        const real = at(fp);
        const view = memory.viewAt(real);
        imaginary[0] = view.getFloat64(real + 8, true);
        return view.getFloat64(real, true);
      };
  }
}

/** Its first argument is the frame. */
export type Store = (fp: number, value: Value) => void;

export function storeTo(memory: Memory, type: StoredType, at: Code<number>): Store {
  switch (type) {
    case 'u8':
    case 'i8':
      return (fp, value) => {
        const to = at(fp);
        memory.viewAt(to).setInt8(to, value as number);
      };
    case 'i16':
      return (fp, value) => {
        const to = at(fp);
        memory.viewAt(to).setInt16(to, value as number, true);
      };
    case 'i32':
      return (fp, value) => {
        const to = at(fp);
        memory.viewAt(to).setInt32(to, value as number, true);
      };
    case 'i64':
      return (fp, value) => {
        const to = at(fp);
        memory.viewAt(to).setBigInt64(to, value as bigint, true);
      };
    case 'f32':
      return (fp, value) => {
        const to = at(fp);
        memory.viewAt(to).setFloat32(to, value as number, true);
      };
    case 'f64':
      return (fp, value) => {
        const to = at(fp);
        memory.viewAt(to).setFloat64(to, value as number, true);
      };
    case 'c32':
      return (fp, value) => {
        const im = imaginary[0];
        const real = at(fp);
        const view = memory.viewAt(real);
        view.setFloat32(real, value as number, true);
        view.setFloat32(real + 4, im, true);
      };
    case 'c64':
      return (fp, value) => {
        const im = imaginary[0];
        const real = at(fp);
        const view = memory.viewAt(real);
        view.setFloat64(real, value as number, true);
        view.setFloat64(real + 8, im, true);
      };
  }
}

/** The address of an access, before which another thread may be given a turn. */
function stepped(
  walker: Walker,
  reference: Reference,
  operation: Operation,
  size: number,
): Code<number> {
  const { at, variable } = reference;
  const place = address(walker, reference);
  const observer = walker.observerOf(variable);
  const isStep = walker.scopes?.stepsLocals ? mayRaceWithTasks(variable) : mayRace(variable);
  if (observer === undefined || !isStep) return place;
  walker.fuser?.charge(OBSERVATION);
  return (fp) => {
    const result = place(fp);
    observer.step(at, operation, result, size);
    return result;
  };
}

/** The address of a load, which an observer is told of. */
export function loadAddress(walker: Walker, from: Reference): Code<number> {
  const { variable } = from;
  const size = SIZE_OF[variable.type];
  const place = stepped(walker, from, Operation.read, size);
  const observer = walker.observerOf(variable);
  const isPlainLocal =
    variable.storage.class === 'frame' &&
    variable.sharing === undefined &&
    !walker.scopes?.watchesLocals &&
    !walker.scopes?.watched?.has(variable);
  if (observer === undefined || observer.stepsOnly || isPlainLocal) return place;

  walker.fuser?.charge(OBSERVATION);
  return (fp) => {
    const source = place(fp);
    observer.read(source, size, from);
    return source;
  };
}

export function load(walker: Walker, from: Reference): Code<Value> {
  return loadFrom(walker.memory, from.variable.type, loadAddress(walker, from));
}

export function store(walker: Walker, to: Reference, makeStore = storeTo): Store {
  const { type } = to.variable;
  const size = SIZE_OF[type];
  const place = stepped(walker, to, Operation.write, size);
  const observer = walker.observerOf(to.variable);
  if (observer === undefined || observer.stepsOnly) return makeStore(walker.memory, type, place);

  walker.fuser?.charge(OBSERVATION);
  let target = 0;
  const put = makeStore(walker.memory, type, (fp) => (target = place(fp)));
  return (fp, value) => {
    put(fp, value);
    observer.wrote(target, size, to);
  };
}

export function assign(walker: Walker, to: Reference, value: Expression): Step {
  const copies = isCopy(value);
  const code = copies ? addressOfBits(walker, value) : expression(walker, value);
  const put = store(walker, to, copies ? copyTo : storeTo);
  return (fp) => {
    put(fp, code(fp));
    return NEXT;
  };
}
