/** From a Reference to its address, with the checks of its subscripts and its substring. */

import type { Reference } from '../../program/expressions.js';
import { DATA_START, SIZE_OF } from '../../program/program.js';
import { invalidAddressFault, subscriptFault, substringFault } from '../../runtime/faults.js';
import { Run } from '../../runtime/layout.js';
import { add, apply, int, load, multiply, offset, select, subtract } from '../ir/build.js';
import type { Value } from '../ir/nodes.js';
import { CONTROL_WORDS, distance } from '../ir/places.js';
import { type Activation, loadFrom, type Location, storeTo } from './activation.js';
import { lowerOperands, lowerValue } from './expressions.js';

/** The bytes from the start of the array that one subscript accounts for. */
function subscriptOffset(cx: Activation, reference: Reference, position: number): Value {
  const { builder } = cx;
  const dimension = reference.variable.dimensions[position];
  const index = builder.share(lowerValue(cx, reference.subscripts[position]));
  const lower = cx.bound(dimension.lower);
  const value = subtract(index, lower);
  if (cx.program.boundsChecks) {
    const upper = cx.bound(dimension.upper);
    let limit = cx.count(dimension);
    if (reference.mayPassEnd) {
      limit = select(apply('i32.lt_s', upper, offset(lower, -1)), int(0), offset(limit, 1));
    }
    builder.check(value, limit, () => {
      const { declared = '*' } = dimension;
      const values = [index, lower, upper, declared === '*' ? upper : cx.bound(declared)];
      return cx.failure(values, ([wrong, least, most, written]) =>
        subscriptFault(reference, position, wrong, least, most, written),
      );
    });
  }
  const stride = cx.bound(dimension.stride);
  if (stride.op === 'local' && builder.strides.get(stride) !== 0) {
    const { type } = reference.variable;
    builder.strides.set(stride, position === 0 && type !== 'u8' ? SIZE_OF[type] : 0);
  }
  return multiply(value, stride);
}

function substringOffset(cx: Activation, reference: Reference): Value {
  const { builder } = cx;
  const { substring, variable } = reference;
  if (!substring) return int(0);
  const ends = lowerOperands(cx, [substring.first, substring.last]);
  const gap = distance(ends[0], ends[1]);
  const first = builder.share(ends[0]);
  const last = gap === undefined ? builder.share(ends[1]) : offset(first, gap);
  const filled = gap === undefined ? apply('i32.le_s', first, last) : int(Number(gap >= 0));
  if (cx.program.boundsChecks) {
    const limit = cx.bound(variable.length ?? 0);
    const failure = cx.failure([first, last, limit], ([from, to, length]) =>
      substringFault(reference, from, to, length),
    );
    builder.when(filled, () => {
      for (const end of [first, last])
        builder.emit({ kind: 'check', value: offset(end, -1), limit, failure });
    });
  }
  return select(filled, offset(first, -1), int(0));
}

function checkNotStray(cx: Activation, reference: Reference, address: Value): void {
  const top = load('i32', int(4 * Run.heapTop), CONTROL_WORDS);
  cx.builder.emit({
    kind: 'check',
    value: offset(address, -DATA_START),
    limit: offset(top, 1 - DATA_START - SIZE_OF[reference.variable.type]),
    failure: cx.failure([], () => invalidAddressFault(reference)),
  });
}

function isWhole({ subscripts, substring }: Reference): boolean {
  return subscripts.length === 0 && !substring;
}

/** Where a reference is in memory. That of a cell holds its value only once it has been lent. */
export function locate(cx: Activation, reference: Reference): Location {
  const { variable, subscripts } = reference;
  const cell = cx.cellOf(variable);
  if (cell) {
    cx.lent.add(cell);
    return cell.home;
  }
  const start = cx.locate(variable);
  if (isWhole(reference)) return start;
  const offsets = cx.builder.inOrder([...subscripts, reference.substring], (_, position) => [
    position < subscripts.length
      ? subscriptOffset(cx, reference, position)
      : substringOffset(cx, reference),
  ]);
  // The first subscript changes fastest, so it comes last, and the rest can leave the loop.
  const address = cx.builder.address(
    offsets.reduceRight((sum, [part]) => add(sum, part), start.address),
  );
  if (!cx.program.boundsChecks) {
    const shared = cx.builder.share(address);
    if (!reference.mayPassEnd) checkNotStray(cx, reference, shared);
    return { ...start, address: shared };
  }
  if (variable.discontiguous) return { ...start, address };
  const last = subscripts.length > 0 ? variable.dimensions.at(-1) : undefined;
  const size = last
    ? multiply(cx.count(last), cx.bound(last.stride))
    : cx.bound(variable.length ?? 0);
  return { ...start, address, extent: [start.address, size] };
}

export function readReference(cx: Activation, reference: Reference): Value[] {
  return isWhole(reference) ? cx.read(reference.variable) : loadFrom(locate(cx, reference));
}

/** `lower` yields the value, which is evaluated before the subscripts are. */
export function assignReference(cx: Activation, to: Reference, lower: () => Value[]): void {
  if (isWhole(to)) return cx.write(to.variable, lower());
  const locations: Location[] = [];
  const [parts] = cx.builder.inOrder([lower, () => (locations.push(locate(cx, to)), [])], (work) =>
    work(),
  );
  storeTo(cx.builder, locations[0], parts);
}
