/**
 * The compiler's own form of a function: structured steps over mutable locals, as in WebAssembly.
 * Nodes are never changed, so passes share them freely. A Value has no effect, and only a Load can
 * trap, so any other Value may be computed early, twice or not at all.
 */

import type { Effect, Opcode } from './opcodes.js';

export type Scalar = 'i32' | 'i64' | 'f32' | 'f64';
export type Type = Scalar | 'v128';

/** What a load or store moves. The narrow ones are i32 values. */
export type Width = Type | 'i8' | 'u8' | 'i16';

export interface FunctionType {
  parameters: readonly Type[];
  results: readonly Type[];
}

/** A function from outside the module, in JavaScript or in WebAssembly. */
export interface Import extends FunctionType {
  /** Says what the linker is to bind it to. */
  symbol: string;
}

export type Value = Local | Constant | Operation | Load | Global | Affine;

export interface Local {
  op: 'local';
  type: Type;
  id: number;
}

export interface Constant {
  op: 'constant';
  type: Scalar;
  /** A bigint for i64. */
  value: number | bigint;
}

/**
 * `select` takes (then, else, condition), and `both` two conditions that are 0 or 1. `pmin` and `pmax` are the vector instructions of those
 * names on one lane. Division is total: a divisor of 0 gives some value, and MIN / -1 wraps.
 */
export type Operator = Opcode | 'select' | 'both' | 'call' | `${'f32' | 'f64'}.${'pmin' | 'pmax'}`;

export interface Operation {
  op: 'apply';
  type: Type;
  operator: Operator;
  args: Value[];
  /** For `extract_lane` and `replace_lane`. */
  lane?: number;
  /** For `call`: a pure function. */
  callee?: Import;
}

export interface Load extends Access {
  op: 'load';
  type: Type;
}

/**
 * A number that differs between threads. It is imported, so that their code is the same, and it is
 * read only by a `set` at the top level of a routine.
 */
export interface Global {
  op: 'global';
  type: 'i32';
  symbol: string;
}

/**
 * `first + step * k` in iteration k of the loop that is being optimised, modulo 2^32. Both parts
 * are computed before the loop. No such node is left when the loop is done.
 */
export interface Affine {
  op: 'affine';
  type: 'i32';
  first: Value;
  step: Value;
}

export interface Access {
  width: Width;
  address: Value;
  place: Place;
}

/** What is known, at compile time, of where an access may fall. */
export interface Place {
  /** A Variable's block; `dummy` for any visible block, and `data` for any block at all. */
  block: number | 'dummy' | 'data' | 'control';
  visible: boolean;
  /** Bounds the access among those of the same block. */
  start: number;
  end: number;
  /** Whether the address is good even where the checks before the access have not been made. */
  alwaysValid: boolean;
  /** Whether it is in the frame of a procedure that this code is running. */
  inFrame?: boolean;
  /** No array of numbers shares its storage with a descriptor. */
  holds?: 'numbers' | 'descriptor';
}

/** The end of a block, to which steps inside it may jump. */
export type Label = symbol;

/** How a function gives up: the runtime is given the `index` and the i32 `values`, and throws. */
export interface Failure {
  index: number;
  values: Value[];
}

export type Step =
  | { kind: 'set'; local: Local; value: Value }
  | Store
  | Check
  | If
  | { kind: 'block'; label: Label; body: Step[] }
  | Loop
  | { kind: 'jump'; label: Label }
  /** Jumps to `labels[value]`, or with no such element to `otherwise`. */
  | { kind: 'table'; value: Value; labels: Label[]; otherwise: Label }
  | { kind: 'return'; values: Value[] }
  | { kind: 'fail'; failure: Failure }
  /** Fails if the run is ending. */
  | { kind: 'poll'; failure: Failure }
  /** Tells the optimiser that an i32 local lies between two values. */
  | { kind: 'assume'; local: Local; low: Value; high: Value }
  /** Tells the optimiser that what the block of a place holds is of no further use. */
  | { kind: 'discard'; place: Place }
  /** Has V8 compute the local no later than here. It would otherwise move that into a loop. */
  | { kind: 'pin'; local: Local }
  | Call;

export interface Store extends Access {
  kind: 'store';
  value: Value;
  /** The array that the store stays inside, as its address and size. Only the optimiser reads it. */
  extent?: [Value, Value];
  /** A local that is given the same value, so that it can stand for loads of this address. */
  mirror?: Local;
}

/** Fails unless `value < limit`, both unsigned i32. */
export interface Check {
  kind: 'check';
  value: Value;
  limit: Value;
  failure: Failure;
}

export interface If {
  kind: 'if';
  condition: Value;
  then: Step[];
  else: Step[];
  /** Which way the condition nearly always goes. */
  expect?: boolean;
  /** Marks a way out of a loop that, like a poll, is needed only if the loop could run for long. */
  optional?: true;
}

/** Repeats its body until a jump leaves it, or until `counter`, less one each time, reaches zero. */
export interface Loop {
  kind: 'loop';
  body: Step[];
  counter?: Local;
  /** Locals that the loop changes, whose values before it are known. */
  initial?: Map<Local, Constant>;
}

export type Callee =
  | { via: 'import'; target: Import }
  | { via: 'instruction'; effect: Effect }
  /** The last argument is an index into the thread's table of procedures. */
  | { via: 'table'; type: FunctionType }
  | { via: 'self' };

export interface Call {
  kind: 'call';
  callee: Callee;
  args: Value[];
  results: Local[];
  /** Whether data may change meanwhile, by the callee's doing or by another thread's. */
  clobbers: boolean;
}

export interface Routine {
  parameters: Local[];
  results: Type[];
  /** It never runs off its end. */
  body: Step[];
  /** For the locals that hold a stride: what it probably is, or 0. */
  likelyStrides?: ReadonlyMap<Local, number>;
}
