/** An array of rank one that grows as values are appended. It lasts until the statement ends. */

import type { Site } from '../../diagnostics/fault.js';
import { add, assign, compare, int, read, service, sign, when, whole } from '../build/build.js';
import type { Expression, Reference } from '../../program/expressions.js';
import type { Variable } from '../../program/program.js';
import { CHARACTER } from '../../typed/types.js';
import { forEachIndex, type ArrayValue } from './arrays.js';
import type { Context } from './context.js';
import { construct } from './designated.js';
import { elementSize, saturatedProduct, type Designated } from './instances.js';
import { releaseAtEnd } from './lifetime.js';
import { asText, type Value } from './values.js';
import { anonymous, elementOf, newObject, reinterpreted, type ElementType } from './views.js';

const FIRST_CAPACITY = 64;

/** Bytes on the heap. */
export class HeapBuffer {
  readonly pointer: Variable;
  readonly used: Variable;
  private readonly capacity: Variable;

  constructor(
    private readonly cx: Context,
    private readonly at: Site,
  ) {
    const { frame } = cx;
    this.capacity = frame.store(int(FIRST_CAPACITY));
    this.pointer = frame.store(service('heapAllocate', at, int(FIRST_CAPACITY), int(0)));
    this.used = frame.store(int(0));
    frame.atEnd(() => frame.emitService('heapFree', at, read(this.pointer)));
  }

  /** The start of `size` more bytes. */
  extend(size: Expression): Reference {
    const { cx, at, pointer, used, capacity } = this;
    const { frame } = cx;
    const needed = frame.store(add(read(used), size));
    const grow = frame.collect(() => {
      frame.emit(assign(whole(capacity), saturatedProduct([read(needed), int(2)])));
      const larger = frame.store(service('heapAllocate', at, read(capacity), int(0)));
      const [to, from] = [larger, pointer].map((start) => ({
        start: anonymous(start, at),
        length: read(used),
      }));
      frame.emitService('copy', at, to, from);
      frame.emitService('heapFree', at, read(pointer));
      frame.emit(assign(whole(pointer), read(larger)));
    });
    frame.emit(when(compare('gt', read(needed), read(capacity)), grow));
    const start = this.from(read(used));
    frame.emit(assign(whole(used), read(needed)));
    return start;
  }

  from(offset: Expression): Reference {
    const { frame, lowering } = this.cx;
    return anonymous(
      frame.store(add(read(this.pointer), offset)),
      this.at,
      (this.block ??= lowering.newBlock()),
    );
  }

  private block: number | undefined;
}

export class ArrayBuilder {
  private readonly count: Variable;
  private readonly storage: Designated | HeapBuffer;
  private readonly element: ElementType;
  /** Holds the length of the first value, where no length is given. */
  private readonly firstLength?: Variable;

  /** `size` is the number of elements that it will have, if that is known. */
  constructor(
    private readonly cx: Context,
    element: ElementType,
    private readonly at: Site,
    size?: Expression,
  ) {
    if (element.type === CHARACTER && !element.length) this.firstLength = cx.frame.store(int(0));
    this.element = this.firstLength ? { ...element, length: read(this.firstLength) } : element;
    this.count = cx.frame.store(int(0));
    this.storage =
      size && !this.firstLength ? newObject(cx, element, [size], at) : new HeapBuffer(cx, at);
  }

  /** How many elements it has so far. */
  get size(): Expression {
    return read(this.count);
  }

  append(value: Value): void {
    const { cx, count, storage, element, firstLength } = this;
    if (firstLength)
      cx.frame.emit(
        when(sign('eq', read(count)), [assign(whole(firstLength), asText(value).length)]),
      );
    const next =
      storage instanceof HeapBuffer
        ? reinterpreted(cx, storage.extend(elementSize(element)), element)
        : elementOf(storage, [read(count)]);
    construct(cx, next, value);
    cx.frame.emit(assign(whole(count), add(read(count), int(1))));
  }

  appendAll(array: ArrayValue): void {
    forEachIndex(this.cx, array.extents, this.at, (indices) => this.append(array.element(indices)));
  }

  finish(): Designated {
    const { cx, storage } = this;
    const array =
      storage instanceof HeapBuffer
        ? reinterpreted(cx, storage.from(int(0)), this.element, [read(this.count)])
        : storage;
    releaseAtEnd(cx, array);
    return array;
  }
}
