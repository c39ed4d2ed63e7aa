/**
 * Data at an address that the program has computed: the pointee of a Cray pointer, or what `%VAL`
 * passes. Each use is checked to lie in the program's data, which keeps it from the runtime's words.
 */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../diagnostics/fault.js';
import {
  add,
  binary,
  convert,
  fail,
  int,
  multiply,
  not,
  read,
  saturated,
  select,
  service,
  subtract,
  when,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { DATA_START, type Variable } from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import { sizeExpressions, visitExpression } from '../../typed/walk.js';
import { isData } from '../core/addresses.js';
import { viewAt, type Context, type Instance } from '../core/context.js';
import type { Passed } from '../core/convention.js';
import { elementSize, wholeOf, type Designated } from '../core/instances.js';
import { lowerCode, lowerInteger } from './expressions.js';
import { isScalarSubscript } from './sections.js';
import { createPointee, cutToActual } from './variables.js';

function addressIn(cx: Context, address: typed.Expression, at: Place): Variable {
  return cx.frame.store(saturated(lowerCode(cx, { ...address, at })));
}

function requireData(
  cx: Context,
  { name }: typed.Variable,
  pointer: Variable,
  bytes: Expression,
  at: Site,
): void {
  const message = `the address of ${name} is outside all of the program's data`;
  const help = 'take the address from LOC or MALLOC, and stay inside the storage that it has';
  cx.frame.emit(when(not(isData(cx, pointer, bytes, at)), [fail('bounds', at, message, help)]));
}

/** Bounds that vary were evaluated on entry. */
function instanceAt(cx: Context, symbol: typed.Variable, pointer: Variable, at: Place): Instance {
  const isFixed = sizeExpressions(symbol).every(({ op }) => op === 'constant');
  return isFixed
    ? createPointee(cx, symbol, pointer)
    : viewAt(cx.environment.lookup(symbol, at), pointer);
}

const REPEATABLE = new Set<typed.Expression['op']>([
  'constant',
  'designator',
  'unary',
  'binary',
  'bound',
]);

/** That of an element, if it does no harm to evaluate it twice. */
function lastSubscriptOf(path: readonly typed.Selector[]): typed.Expression | undefined {
  const first = path.at(0);
  if (first?.kind !== 'subscripts' || !first.subscripts.every(isScalarSubscript)) return undefined;
  let last = first.subscripts.at(-1);
  if (last) visitExpression(last, (part) => REPEATABLE.has(part.op) || (last = undefined));
  return last;
}

/** All of a pointee, of which `node` names a part. Unless that is an element, its bounds end where the data do. */
export function pointeeStorage(
  cx: Context,
  address: typed.Expression,
  node: Pick<typed.Designator, 'variable' | 'path' | 'at'>,
): Designated {
  const { variable: symbol, path } = node;
  const at = cx.lowering.site(node.at);
  const pointer = addressIn(cx, address, node.at);
  const instance = instanceAt(cx, symbol, pointer, node.at);
  const object = wholeOf(instance, at);
  const { dimensions } = instance.variable;
  const [last, subscript] = [dimensions.at(-1), lastSubscriptOf(path)];
  const limit = () => cx.frame.store(service('dataEnd', at));
  if (last && subscript) {
    const index = binary('min', lowerInteger(cx, subscript), read(last.upper));
    const before = binary(
      'max',
      subtract(convert('i64', index), convert('i64', read(last.lower))),
      convert('i64', int(0)),
    );
    const offset = multiply(before, convert('i64', read(last.stride)));
    requireData(cx, symbol, pointer, add(offset, convert('i64', elementSize(object))), at);
    return object;
  }
  requireData(cx, symbol, pointer, elementSize(object), at);
  if (!last) return object;
  const room = limit();
  const cut = dimensions.with(-1, cutToActual(cx, symbol, last, { address: pointer, limit: room }));
  return wholeOf({ ...instance, variable: { ...instance.variable, dimensions: cut }, room }, at);
}

/**
 * To pass a wild address, as in `%VAL(0)`, is no fault, but to use it is. As for an element outside
 * its bounds, a dummy array gets no room, and a scalar gets the address 0.
 */
export function passPointee(
  cx: Context,
  address: typed.Expression,
  node: typed.Designator,
  dummy: typed.Dummy,
): Passed {
  const at = cx.lowering.site(node.at);
  const pointer = addressIn(cx, address, node.at);
  const length = elementSize(wholeOf(instanceAt(cx, node.variable, pointer, node.at), at));
  const isValid = cx.frame.snapshot(isData(cx, pointer, length, at));
  const isLimited = cx.lowering.options.boundsChecks && dummy.rank > 0 && !dummy.optional;
  const nowhere = int(isLimited ? DATA_START : 0);
  return {
    address: select(isValid, read(pointer), nowhere),
    limit: select(isValid, read(cx.frame.store(service('dataEnd', at))), nowhere),
    length,
  };
}
