/**
 * A descriptor says where an object is, and what it is like. It is the storage of a pointer or an
 * allocatable, and it is passed for an assumed shape or a CLASS. Its words are the address, which is
 * 0 if there is no object, the size of an element, the tag of its type, and then for each dimension
 * the lower bound, the upper bound and the stride in bytes.
 */

import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  addressOf,
  assign,
  extent,
  fail,
  int,
  load,
  read,
  sign,
  subtract,
  when,
  whole,
} from '../build/build.js';
import type { Expression, Reference } from '../../program/expressions.js';
import type { Bound, Dimension, Variable } from '../../program/program.js';
import { numberOf as numberOfConstant } from '../../typed/constants.js';
import type * as typed from '../../typed/tree.js';
import { CHARACTER } from '../../typed/types.js';
import { descriptorSize } from '../../typed/variables.js';
import type { Context, Instance } from './context.js';
import { declaredUpper, dimensionsOf, elementSize, wholeOf, type Designated } from './instances.js';
import {
  designating,
  elementLayout,
  overlay,
  packedDimensions,
  type ElementType,
} from './views.js';

const Word = { address: 0, size: 1, tag: 2, dimensions: 3 };

/** What the declaration says of the objects that a descriptor may describe. */
export interface Described extends Pick<typed.Declaration, 'type' | 'polymorphic' | 'indirection'> {
  rank: number;
  /** Their elements follow one another, as those of an allocatable always do. */
  contiguous?: true;
  /** Of CHARACTER data, unless it is deferred. */
  length?: Expression;
  /** The `Variable.block` of its data, where no other name can reach that. */
  block?: number;
}

export function descriptorLayout(
  rank: number,
): Pick<Variable, 'type' | 'dimensions' | 'isDescriptor'> {
  return {
    type: 'i32',
    dimensions: [{ lower: 0, upper: descriptorSize(rank) / 4 - 1, stride: 4 }],
    isDescriptor: true,
  };
}

export class Descriptor {
  constructor(
    private readonly cx: Context,
    /** Its first word, in a Variable that has `descriptorLayout`. */
    readonly start: Reference,
    readonly described: Described,
  ) {}

  static at(cx: Context, start: Reference, offset: number, described: Described, name?: string) {
    const layout = { ...descriptorLayout(described.rank), ...(name !== undefined && { name }) };
    return new Descriptor(cx, whole(overlay(cx, start, offset, layout), start.at), described);
  }

  /** It holds what it held last. */
  static temporary(cx: Context, described: Described, at: Site): Descriptor {
    const storage = cx.frame.temporary('u8', descriptorSize(described.rank));
    return Descriptor.at(cx, whole(storage, at), 0, described);
  }

  /** A temporary one for an object. */
  static of(cx: Context, object: Designated): Descriptor {
    const { type, dynamic, reference } = object;
    const rank = dimensionsOf(object).length;
    const described = { type, rank, ...(dynamic && { polymorphic: true as const }) };
    const descriptor = Descriptor.temporary(cx, described, reference.at);
    descriptor.describe(object);
    return descriptor;
  }

  get name(): string {
    return this.start.variable.name;
  }

  get address(): Expression {
    return load(this.word(Word.address));
  }

  get size(): Expression {
    return load(this.word(Word.size));
  }

  get tag(): Expression {
    return load(this.word(Word.tag));
  }

  /** Whether it is allocated or associated. */
  get isSet(): Expression {
    return sign('ne', this.address);
  }

  bounds(dimension: number): Record<'lower' | 'upper' | 'stride', Expression> {
    const [lower, upper, stride] = [0, 1, 2].map((i) =>
      load(this.word(Word.dimensions + 3 * dimension + i)),
    );
    return { lower, upper, stride };
  }

  get extents(): Expression[] {
    return Array.from({ length: this.described.rank }, (_, i) => {
      const { lower, upper } = this.bounds(i);
      return extent(lower, upper);
    });
  }

  /** With no object, its dynamic type is its declared one. */
  clear(): void {
    this.set(Word.address, int(0));
    if (this.described.polymorphic)
      this.set(Word.tag, int(this.cx.lowering.tagOf(this.described.type)));
  }

  setAddress(address: Expression): void {
    this.set(Word.address, address);
  }

  /** `lowers` are new lower bounds. */
  describe(object: Designated, lowers?: readonly Expression[]): void {
    const { type, polymorphic } = this.described;
    // Through a TYPE, only that part of an extension is seen.
    const element = polymorphic || type === CHARACTER ? object : { type };
    const { dynamic }: ElementType = element;
    const address = this.cx.frame.once(addressOf(object.reference));
    this.set(Word.size, this.described.length ?? elementSize(element));
    this.set(Word.tag, dynamic?.tag ?? int(this.cx.lowering.tagOf(element.type)));
    dimensionsOf(object).forEach((bounds, i) => {
      const [lower, upper] = [read(bounds.lower), read(declaredUpper(bounds))];
      const first = lowers?.[i] ?? lower;
      const last = lowers ? add(first, subtract(upper, lower)) : upper;
      [first, last, read(bounds.stride)].forEach((value, k) =>
        this.set(Word.dimensions + 3 * i + k, value),
      );
    });
    this.setAddress(address);
  }

  copyFrom(other: Descriptor): void {
    for (let i = 0; i < descriptorSize(this.described.rank) / 4; i++)
      this.set(i, load(other.word(i)));
  }

  /** The object; it is a fault if there is none. */
  object(): Designated {
    const { frame } = this.cx;
    const pointer = frame.store(this.address);
    const name = this.name || 'the result';
    const [message, help] =
      this.described.indirection === 'pointer'
        ? [`${name} is used, but it is not associated`, `give it a target with => or ALLOCATE`]
        : [`${name} is used, but it is not allocated`, `ALLOCATE it first`];
    frame.emit(
      when(sign('eq', read(pointer)), [fail('unallocated', this.start.at, message, help)]),
    );
    return this.view(pointer);
  }

  /** The object as it is now, with no check. `lowers` are new lower bounds. */
  view(pointer = this.cx.frame.store(this.address), lowers?: readonly Bound[]): Designated {
    const { cx } = this;
    const { frame } = cx;
    const { type, rank, polymorphic, indirection, block } = this.described;
    const size = () => frame.snapshot(this.size);
    const element: ElementType = {
      type,
      length: type === CHARACTER ? (this.described.length ?? size()) : undefined,
      dynamic: polymorphic && { tag: frame.snapshot(this.tag), size: size() },
    };
    const layout = elementLayout(cx, element);
    const isOwned = indirection === 'allocatable';
    const isPacked = isOwned || this.described.contiguous;
    const dimensions = Array.from({ length: rank }, (_, i): Dimension => {
      const { lower, upper, stride } = this.bounds(i);
      const first = lowers?.[i] ?? frame.bound(lower);
      return {
        lower: first,
        upper: frame.bound(lowers ? add(read(first), subtract(upper, lower)) : upper),
        stride: isPacked && i === 0 ? (layout.length ?? type.size) : frame.bound(stride),
      };
    });
    const { name, role, sharing } = this.start.variable;
    const variable: Variable = {
      name,
      // A pointer's target may be anyone's, whoever's the pointer is.
      role: isOwned ? role : 'dummy',
      storage: { class: 'indirect', pointer },
      ...layout,
      dimensions,
      block,
      visible: true,
      ...(sharing && (isOwned || sharing.attribute === 'shared') && { sharing }),
      ...(rank > 0 && !isPacked && { discontiguous: true }),
    };
    return designating(variable, element, this.start.at);
  }

  private word(index: number): Reference {
    return { ...this.start, subscripts: [int(index)] };
  }

  private set(index: number, value: Expression): void {
    this.cx.frame.emit(assign(this.word(index), value));
  }
}

/** The storage of a variable or a component: its data, or the descriptor of its data. */
export type Stored = Designated | Descriptor;

export function objectOf(stored: Stored): Designated {
  return stored instanceof Descriptor ? stored.object() : stored;
}

export function storageOf(cx: Context, instance: Instance, at: Site): Stored {
  const { symbol, variable, declaredLength } = instance;
  const { type, polymorphic, indirection, dimensions, target } = symbol;
  if (!indirection) return wholeOf(instance, at);
  const isExclusive = indirection === 'allocatable' && !target && variable.block !== undefined;
  return new Descriptor(cx, whole(variable, at), {
    type,
    polymorphic,
    indirection,
    rank: dimensions.length,
    length: declaredLength === undefined ? undefined : read(declaredLength),
    block: isExclusive ? cx.lowering.heapBlockOf(symbol) : undefined,
  });
}

/** A component of a scalar. */
export function componentOf(cx: Context, parent: Designated, component: typed.Component): Stored {
  const { type, polymorphic, indirection, offset } = component;
  const { reference } = parent;
  const name = reference.variable.name && `${reference.variable.name}%${component.name}`;
  const count = numberOfConstant(component.length);
  const length = count === undefined ? undefined : int(Math.max(count, 0));
  const rank = component.dimensions.length;
  if (indirection)
    return Descriptor.at(
      cx,
      reference,
      offset,
      { type, polymorphic, indirection, rank, length },
      name,
    );

  const element = { type, length };
  const layout = { ...elementLayout(cx, element), name };
  if (rank === 0 && reference.subscripts.length > 0) {
    // `P(I)%X` is an element of the array `P%X`, whose address the hot tier can step.
    const { variable, at } = reference;
    const { dimensions, arrayName = variable.name } = variable;
    const across = { ...layout, dimensions, arrayName, discontiguous: true as const };
    const view = overlay(cx, whole(variable, at), offset, across);
    return { ...element, reference: { ...reference, variable: view }, isArray: false };
  }
  const bounds = component.dimensions.map(({ lower, upper }) => ({
    lower: numberOfConstant(lower) ?? 1,
    upper: numberOfConstant(upper) ?? 0,
  }));
  const dimensions = packedDimensions(cx, layout.length ?? type.size, bounds);
  return designating(
    overlay(cx, reference, offset, { ...layout, dimensions }),
    element,
    reference.at,
  );
}
