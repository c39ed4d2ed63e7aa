/**
 * The Program: what lowering hands to the engines. It is plain data that survives `structuredClone`;
 * nodes point at their Variables directly. Nothing changes it: facts about it go in side tables.
 */

import type { Site } from '../diagnostics/fault.js';
import type { Statement } from './statements.js';

export type { Site };

/** A node that lowering has not yet handed over, and may still change. */
export type Draft<Node> = { -readonly [Key in keyof Node]: Node[Key] };

/**
 * What an expression yields. LOGICAL is an i32 that is 0 or not, and an address is a non-negative
 * i32. `c32` and `c64` are pairs of f32 and of f64. CHARACTER data is never a value: see Span.
 */
export type ValueType = 'i32' | 'i64' | 'f32' | 'f64' | 'c32' | 'c64';

/** What memory holds. The narrow ones load as i32 and store their low bits; `u8` is a character. */
export type StoredType = ValueType | 'i8' | 'i16' | 'u8';

export const SIZE_OF: Record<StoredType, number> = {
  u8: 1,
  i8: 1,
  i16: 2,
  i32: 4,
  i64: 8,
  f32: 4,
  f64: 8,
  c32: 8,
  c64: 16,
};

/** The lowest address of the program's data. The runtime's control words lie below it. */
export const DATA_START = 74 * 2 ** 20;

/** Memory ends here, so that every address, and the end of every object, is a positive i32. */
export const MEMORY_END = 2 ** 31 - 2 ** 16;

/** A constant, or an i32 frame temporary that was assigned before anything that depends on it. */
export type Bound = number | Variable;

export type Storage = Readonly<
  /** COMMON, saved data, constants and the arrays of the main program. */
  | { class: 'static'; address: number }
  /** THREADPRIVATE data, in the running thread's own copy of `Program.threadData`. */
  | { class: 'thread'; offset: number }
  /** Locals, private copies and temporaries. Unless equivalenced, they are naturally aligned. */
  | { class: 'frame'; offset: number }
  /** Dummy arguments, automatic data, and locals of an outer frame that a region shares. */
  | { class: 'indirect'; pointer: Variable }
>;

export interface Dimension {
  readonly lower: Bound;
  /** In the last dimension of a dummy array, this is cut to what the actual argument has room for. */
  readonly upper: Bound;
  /** Bytes from one element to the next. */
  readonly stride: Bound;
  /** For messages: the upper bound as it was declared, where `upper` may differ from that. */
  readonly declared?: Bound | '*';
}

export type Role =
  | 'local'
  | 'dummy'
  | 'result'
  | 'common'
  | 'saved'
  | 'threadprivate'
  /** Made by lowering; the user has no name for it. */
  | 'temporary'
  /** A literal or FORMAT text, never written. */
  | 'constant';

/** Why a variable is shared or private inside a construct. Only observers read this. */
export interface Sharing {
  readonly attribute: 'shared' | 'private' | 'firstprivate' | 'lastprivate' | 'reduction' | 'loop';
  /** Whether a clause names the variable. */
  readonly explicit: boolean;
  /** The name in that clause, or else the directive. */
  readonly at: Site;
  /** The variable that the name meant outside the construct. */
  readonly original: Variable;
}

/** A name as one procedure or construct sees it. Several Variables may name the same storage. */
export interface Variable {
  /** Upper case; empty for temporaries and constants. */
  readonly name: string;
  readonly role: Role;
  readonly storage: Storage;
  /** The type of an element. */
  readonly type: StoredType;
  /** Characters in an element, when `type` is `u8`. */
  readonly length?: Bound;
  /** Empty for a scalar. */
  readonly dimensions: readonly Dimension[];
  /**
   * Variables of different blocks never overlap. A block is a COMMON block, an EQUIVALENCE group or
   * one other variable. A dummy argument has none: it may overlap any block that is `visible`.
   */
  readonly block?: number;
  /**
   * Whether another procedure or thread could reach it: all but the frame variables whose address,
   * and that of the rest of their block, is never passed on. A bare FLUSH covers exactly these.
   */
  readonly visible: boolean;
  /** Its strides may leave gaps, or be negative, as those of a section or of `P%X` do. */
  readonly discontiguous?: true;
  /** Of a component of each element, such as `P%X`: the `P`, which its subscripts follow. */
  readonly arrayName?: string;
  /** A pointer may keep its address, even after a call that only borrowed it. */
  readonly target?: true;
  /** It is the words of a descriptor, of which one is an address. */
  readonly isDescriptor?: true;
  /** The name of its COMMON block; empty for blank COMMON. */
  readonly common?: string;
  readonly sharing?: Sharing;
}

/** The bytes of a variable, unless a bound is known only at run time. */
export function fixedSizeOf({ type, length = SIZE_OF[type], dimensions, discontiguous }: Variable) {
  if (discontiguous) return undefined;
  const { lower, upper, stride } = dimensions.at(-1) ?? { lower: 1, upper: 1, stride: length };
  const isFixed = typeof lower === 'number' && typeof upper === 'number';
  return isFixed && typeof stride === 'number' ? (upper - lower + 1) * stride : undefined;
}

/** A program unit, an ENTRY, an outlined region or task, or an adapter for indirect calls. */
export interface Procedure {
  /** For a region or a task, the name of the unit that contains it. */
  readonly name: string;
  readonly kind: 'main' | 'subprogram' | 'region' | 'task' | 'adapter';
  readonly at: Site;
  /** i32 frame temporaries that receive the arguments: addresses, limits, lengths, procedures. */
  readonly parameters: readonly Variable[];
  readonly result?: ValueType;
  /** Bytes, a multiple of 16. */
  readonly frameSize: number;
  /**
   * Whether it can be active twice on one thread. If so, every call gets a fresh frame of zeros.
   * If not, each thread has one frame for it, which starts as zeros and persists between calls.
   */
  readonly recursive: boolean;
  readonly body: readonly Statement[];
}

/** Initial values: `bytes`, laid down `repeat` times from `offset`. All else starts as zero. */
export interface Initializer {
  readonly offset: number;
  readonly bytes: Uint8Array;
  readonly repeat: number;
}

export interface Segment {
  readonly size: number;
  readonly initializers: readonly Initializer[];
}

export interface Program {
  readonly procedures: readonly Procedure[];
  /** Index of the main program. */
  readonly main: number;
  /** Static storage, which starts at DATA_START. */
  readonly staticData: Segment;
  /** THREADPRIVATE storage, of which each thread has a copy. */
  readonly threadData: Segment;
  /** The names of the CRITICAL sections; empty for the unnamed one. */
  readonly criticalNames: readonly string[];
  /** When off, an element need only lie between DATA_START and the end of allocated memory. */
  readonly boundsChecks: boolean;
}

/** `A(3,7)` or `P(3)%X`, as the user writes it. */
export function subscriptedName(
  { name, arrayName = name }: Variable,
  subscripts: readonly (number | string)[],
): string {
  return `${arrayName}(${subscripts.join(',')})${name.slice(arrayName.length)}`;
}
