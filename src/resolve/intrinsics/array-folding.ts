/** The values of the transformational functions of constants. Their signatures have checked them. */

import {
  arrayConstant,
  elementAt,
  elementCount,
  elementSize,
  elementsOf,
  scalarFrom,
} from '../../typed/array-constants.js';
import { constant, huge, numberOf, textConstant } from '../../typed/constants.js';
import { isArray, SCALAR } from '../../typed/expressions.js';
import type { Binary, Constant, Expression, IntrinsicFunction } from '../../typed/tree.js';
import { CHARACTER, LOGICAL } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { folded, mayFold } from '../core/folding.js';
import { numbersOf } from './rearrangements.js';
import { each } from './rules.js';

/** From 0, one for each dimension. */
type Indices = readonly number[];

function indicesOf(position: number, extents: Indices): number[] {
  return extents.map((extent) => {
    const index = position % extent;
    position = Math.floor(position / extent);
    return index;
  });
}

function positionOf(indices: Indices, extents: Indices): number {
  return indices.reduceRight((rest, index, i) => rest * extents[i] + index, 0);
}

const extentsOf = ({ shape }: Expression) => shape as Indices;
const pick = (array: Constant, at: Indices) => elementAt(array, positionOf(at, extentsOf(array)));
const dropped = (indices: Indices, dim: number) => indices.filter((_, i) => i !== dim);
const inserted = (indices: Indices, dim: number, index: number) => [
  ...indices.slice(0, dim),
  index,
  ...indices.slice(dim),
];

/** An element that a reduction takes in, and its position along the line. */
type Positioned = { element: Constant; position: number };

class Folding {
  readonly args: Constant[];

  constructor(
    private readonly cx: Context,
    readonly node: IntrinsicFunction,
  ) {
    this.args = node.args as Constant[];
  }

  /** From 0. */
  dim(i: number): number {
    return (numberOf(this.args[i]) ?? 1) - 1;
  }

  /** The result, from each of its elements. It has none if one of those has none. */
  result(element: (indices: Indices, position: number) => Constant | undefined) {
    const { node } = this;
    const extents = extentsOf(node);
    const elements = Array.from({ length: elementCount(extents)! }, (_, position) =>
      element(indicesOf(position, extents), position),
    );
    if (!elements.every((one) => one !== undefined)) return undefined;
    return isArray(node) ? arrayConstant(elements, node, node.at) : { ...elements[0], at: node.at };
  }

  /** The elements that the mask lets into one element of the result. DIM is argument `i`. */
  line(i: number, indices: Indices): Positioned[] {
    const [array, mask] = [this.args[0], this.args.at(i + 1)];
    const [extents, dim] = [extentsOf(array), this.args[i] && this.dim(i)];
    const length = dim === undefined ? elementCount(extents)! : extents[dim];
    return Array.from({ length }, (_, position) => position).flatMap((position) => {
      const at =
        dim === undefined ? position : positionOf(inserted(indices, dim, position), extents);
      return mask && !elementAt(mask, at).value ? [] : { element: elementAt(array, at), position };
    });
  }

  /** A whole number in the type of the result. */
  number(value: number | bigint): Constant {
    const { type, at } = this.node;
    if (type.base === 'complex') return constant(type, [Number(value), 0], at);
    return constant(type, type.base === 'real' ? Number(value) : BigInt(value), at);
  }

  binary(operator: Binary['operator'], left: Constant, right: Constant, type = left.type) {
    const operation = { op: 'binary', operator, left, right, type } as const;
    return folded(this.cx, { ...operation, shape: SCALAR, at: left.at }) as Constant;
  }

  holds(operator: Binary['operator'], left: Constant, right: Constant): boolean {
    return Boolean(this.binary(operator, left, right, LOGICAL).value);
  }

  apply(name: string, args: Constant[], type = args[0].type): Constant {
    const [{ at }] = args;
    return folded(this.cx, { op: 'intrinsic', name, args, type, shape: SCALAR, at }) as Constant;
  }

  /** The sum of the products of pairs. */
  products(pairs: Constant[][]): Constant {
    const isLogical = this.node.type.base === 'logical';
    return pairs
      .map(([a, b]) => this.binary(isLogical ? 'and' : 'multiply', a, b))
      .reduce((sum, term) => this.binary(isLogical ? 'or' : 'add', sum, term), this.number(0));
  }
}

type Fold = (call: Folding) => Constant | undefined;

function reducing(
  start: number,
  step: (call: Folding, sum: Constant, element: Constant) => Constant,
): Fold {
  return (call) =>
    call.result((indices) =>
      call
        .line(1, indices)
        .reduce((sum, { element }) => step(call, sum, element), call.number(start)),
    );
}

const byOperator = (start: number, operator: Binary['operator']) =>
  reducing(start, (call, sum, element) => call.binary(operator, sum, element));

const byFunction = (start: number, name: string) =>
  reducing(start, (call, sum, element) => call.apply(name, [sum, element]));

/** The first of the largest or the smallest. A NaN is one only if all are. */
function best(call: Folding, entries: Positioned[]): Positioned | undefined {
  const operator = call.node.name.startsWith('MAX') ? 'gt' : 'lt';
  const numbers = entries.filter(({ element }) => !Number.isNaN(element.value));
  if (numbers.length === 0) return entries.at(0);
  return numbers.reduce((a, b) => (call.holds(operator, b.element, a.element) ? b : a));
}

function extremeOfNone(call: Folding): Constant {
  const { name, type, length, at } = call.node;
  const isMaximum = name === 'MAXVAL';
  if (type === CHARACTER) return textConstant((isMaximum ? '\0' : '\xff').repeat(length!), at);
  const most = huge(type);
  return call.number(!isMaximum ? most : typeof most === 'bigint' ? -most - 1n : -most);
}

/** DIM is argument `i`, and BACK comes three after it. */
function locating(
  i: number,
  find: (call: Folding, entries: Positioned[]) => Positioned | undefined,
): Fold {
  return (call) =>
    call.result((indices) => {
      const entries = call.line(i, indices);
      const found = find(call, call.args[i + 3]?.value ? entries.reverse() : entries);
      if (!found || call.args[i]) return call.number(found ? found.position + 1 : 0);
      return call.number(indicesOf(found.position, extentsOf(call.args[0]))[indices[0]] + 1);
    });
}

const matrixProduct: Fold = (call) =>
  call.result((indices) => {
    const [left, right] = call.args;
    const rows = left.shape.length - 1;
    return call.products(
      Array.from({ length: extentsOf(right)[0] }, (_, k) => [
        pick(left, [...indices.slice(0, rows), k]),
        pick(right, [k, ...indices.slice(rows)]),
      ]),
    );
  });

const reshape: Fold = (call) => {
  const [source, , pad, given] = call.args;
  const extents = extentsOf(call.node);
  const order = numbersOf(given) ?? extents.map((_, i) => i + 1);
  const count = elementCount(source.shape)!;
  return call.result((indices) => {
    const [place, sizes] = [indices, extents].map((list) => order.map((dim) => list[dim - 1]));
    const at = positionOf(place, sizes);
    return at < count
      ? elementAt(source, at)
      : elementAt(pad, (at - count) % elementCount(pad.shape)!);
  });
};

const pack: Fold = (call) => {
  const [array, mask, vector] = call.args;
  const kept = elementsOf(array).filter((_, i) => elementAt(mask, i).value);
  if (kept.length > extentsOf(call.node)[0]) return undefined;
  return call.result((_, i) => kept[i] ?? elementAt(vector, i));
};

const unpack: Fold = (call) => {
  const [vector, mask, field] = call.args;
  const values = elementsOf(vector).reverse();
  return call.result((_, i) => (elementAt(mask, i).value ? values.pop() : elementAt(field, i)));
};

const shift: Fold = (call) => {
  const [array, places] = call.args;
  const { name, type, at } = call.node;
  const isCircular = name === 'CSHIFT';
  const dim = call.dim(isCircular ? 2 : 3);
  const extent = extentsOf(array)[dim];
  const blank = new Uint8Array(elementSize(array)).fill(type === CHARACTER ? 32 : 0);
  const ofLine = (given: Constant, line: Indices) => (isArray(given) ? pick(given, line) : given);
  return call.result((indices) => {
    const line = dropped(indices, dim);
    const moved = indices[dim] + numberOf(ofLine(places, line))!;
    const index = isCircular ? ((moved % extent) + extent) % extent : moved;
    if (index >= 0 && index < extent) return pick(array, inserted(line, dim, index));
    return ofLine(call.args[2] ?? scalarFrom(blank, type, at), line);
  });
};

const FOLDS: Record<string, Fold | undefined> = {
  SUM: byOperator(0, 'add'),
  PRODUCT: byOperator(1, 'multiply'),
  ALL: byOperator(1, 'and'),
  ANY: byOperator(0, 'or'),
  PARITY: byOperator(0, 'neqv'),
  IALL: byFunction(-1, 'IAND'),
  IANY: byFunction(0, 'IOR'),
  IPARITY: byFunction(0, 'IEOR'),
  COUNT: reducing(0, (call, sum, { value }) => call.number(numberOf(sum)! + (value ? 1 : 0))),
  NORM2: (call) =>
    call.result((indices) => {
      const { type, at } = call.node;
      const numbers = call.line(1, indices).map(({ element }) => numberOf(element)!);
      const norm = numbers.reduce((a, b) => Math.hypot(a, b), 0);
      return constant(type, type.kind === 4 ? Math.fround(norm) : norm, at);
    }),
  ...each<Fold>('MAXVAL MINVAL', (call) =>
    call.result((indices) => best(call, call.line(1, indices))?.element ?? extremeOfNone(call)),
  ),
  ...each('MAXLOC MINLOC', locating(1, best)),
  FINDLOC: locating(2, (call, entries) =>
    entries.find(({ element }) => call.holds('eq', element, call.args[1])),
  ),
  DOT_PRODUCT(call) {
    const [left, right] = call.args.map(elementsOf);
    const conjugate = (z: Constant) => (z.type.base === 'complex' ? call.apply('CONJG', [z]) : z);
    return call.result(() => call.products(left.map((a, i) => [conjugate(a), right[i]])));
  },
  ...each<Fold>('BESJN_ORDERS BESYN_ORDERS', (call) => {
    const { name, type, at } = call.node;
    const [first, , x] = call.args;
    const order = (i: number) => constant(first.type, BigInt(numberOf(first)! + i), at);
    return call.result(([i]) => call.apply(name.replace('_ORDERS', ''), [order(i), x], type));
  }),
  MATMUL: matrixProduct,
  RESHAPE: reshape,
  TRANSPOSE: (call) => call.result(([i, j]) => pick(call.args[0], [j, i])),
  SPREAD: (call) => call.result((indices) => pick(call.args[0], dropped(indices, call.dim(1)))),
  PACK: pack,
  UNPACK: unpack,
  ...each('CSHIFT EOSHIFT', shift),
  MERGE: (call) =>
    call.result((_, i) => elementAt(call.args[elementAt(call.args[2], i).value ? 0 : 1], i)),
};

/** The reference, or its value if its arguments are constants. */
export function foldedIntrinsic(cx: Context, node: IntrinsicFunction): Expression {
  const fold = FOLDS[node.name];
  if (!fold) return folded(cx, node);
  const isSmall = ({ shape }: Expression) => mayFold(cx, elementCount(shape));
  const isReady = node.args.every((arg) => !arg || (arg.op === 'constant' && isSmall(arg)));
  return (isReady && isSmall(node) && fold(new Folding(cx, node))) || node;
}
