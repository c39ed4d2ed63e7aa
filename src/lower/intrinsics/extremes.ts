/** MAXVAL, MAXLOC, FINDLOC and their kin. A NaN is the largest or the smallest only if all are. */

import {
  add,
  and,
  assign,
  binary,
  compare,
  constant,
  int,
  not,
  numberOf,
  or,
  read,
  select,
  sign,
  truth,
  unary,
  whole,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import { huge } from '../../typed/constants.js';
import { CHARACTER } from '../../typed/types.js';
import { frozen, type ArrayValue } from '../core/arrays.js';
import { valueType } from '../core/representation.js';
import { assignText, compareTexts, literalSpan, newText, storedText } from '../core/text.js';
import { asScalar, asText, scalar, type Value } from '../core/values.js';
import { vectorOf } from './bounds.js';
import { onlyIf, type Indices } from './dimensions.js';
import type { FunctionTable, Invocation } from './invocation.js';
import { Scan, type Accumulator } from './scan.js';

const isMaximum = ({ name }: Invocation) => name.startsWith('MAX');
const isNumber = (x: Expression) => compare('eq', x, x);

/** A temporary for the best element so far. It starts as the result for no elements. */
function bestSoFar(call: Invocation, { type, length }: ArrayValue) {
  const { cx, site } = call;
  if (length) {
    const text = newText(cx, length, site);
    call.emitService('repeat', text, literalSpan(cx, isMaximum(call) ? '\0' : '\xff'));
    return { value: storedText(text), set: (value: Value) => assignText(cx, text, asText(value)) };
  }
  const most = huge(type);
  const least = typeof most === 'bigint' ? -most - 1n : -most;
  const best = cx.frame.store(constant(valueType(type), isMaximum(call) ? least : most));
  const set = (value: Value) => cx.frame.emit(assign(whole(best), asScalar(value).code));
  return { value: scalar(type, read(best)), set };
}

/** Both values can be used many times. */
function compareValues(
  call: Invocation,
  operator: 'eq' | 'gt' | 'ge' | 'lt' | 'le',
  a: Value,
  b: Value,
) {
  if (a.kind === 'text') return compareTexts(call.cx, operator, a, asText(b), call.site);
  const [{ type, code: x }, { code: y }] = [asScalar(a), asScalar(b)];
  if (type.base === 'logical') return compare(operator, truth(x), truth(y));
  if (type.base !== 'complex') return compare(operator, x, y);
  const parts = (['real', 'imaginary'] as const).map((part) =>
    compare('eq', unary(part, x), unary(part, y)),
  );
  return and(parts[0], parts[1]);
}

function reusable(call: Invocation, value: Value): Value {
  return value.kind === 'text' && value.form === 'stored'
    ? value
    : frozen(call.cx, value, call.site);
}

function extremeValue(call: Invocation, array: ArrayValue): Accumulator {
  const { frame } = call.cx;
  const { type } = array;
  const best = bestSoFar(call, array);
  // A real may lie beyond HUGE, so the first one is taken whatever it is.
  const hasNumber = type.base === 'real' ? frame.store(int(0)) : undefined;
  return {
    take(given) {
      const element = reusable(call, given);
      if (type === CHARACTER) {
        const isBetter = compareValues(call, isMaximum(call) ? 'gt' : 'lt', element, best.value);
        return onlyIf(call, isBetter, () => best.set(element));
      }
      const [old, x] = [best.value, element].map((value) => asScalar(value).code);
      const better = binary(isMaximum(call) ? 'max' : 'min', old, x);
      best.set(scalar(type, hasNumber ? select(read(hasNumber), better, x) : better));
      if (hasNumber) frame.emit(assign(whole(hasNumber), isNumber(old)));
    },
    result: () => best.value,
  };
}

/** Where an element is, counting from 1. It starts as zeros. */
class Position {
  private readonly subscripts;

  constructor(
    private readonly call: Invocation,
    rank: number,
  ) {
    this.subscripts = Array.from({ length: rank }, () => call.cx.frame.store(int(0)));
  }

  get isSet(): Expression {
    return sign('ne', read(this.subscripts[0]));
  }

  set(indices: Indices): void {
    this.subscripts.forEach((subscript, i) =>
      this.call.cx.frame.emit(assign(whole(subscript), add(indices[i], int(1)))),
    );
  }

  get values(): Expression[] {
    return this.subscripts.map(read);
  }
}

type Search = (position: Position) => Omit<Accumulator, 'result'>;

function locate(call: Invocation, scan: Scan, search: Search): Value | ArrayValue {
  if (!scan.axis) {
    const position = new Position(call, scan.array.extents.length);
    return scan.all({ ...search(position), result: () => vectorOf(call, position.values) });
  }
  return scan.results(() => {
    const position = new Position(call, 1);
    return { ...search(position), result: () => call.counted(position.values[0]) };
  });
}

function extremeLocation(call: Invocation): Value | ArrayValue {
  const scan = new Scan(call, call.array(0), 1);
  const back = call.cx.frame.snapshot(call.flag(4));
  const operators = isMaximum(call) ? (['ge', 'gt'] as const) : (['le', 'lt'] as const);
  return locate(call, scan, (position) => {
    const best = bestSoFar(call, scan.array);
    return {
      take(given, indices) {
        const element = reusable(call, given);
        const [orEqual, strictly] = operators.map((operator) =>
          compareValues(call, operator, element, best.value),
        );
        let isBetter = or(select(back, orEqual, strictly), not(position.isSet));
        if (scan.array.type.base === 'real') {
          const [old, x] = [best.value, element].map((value) => isNumber(asScalar(value).code));
          isBetter = or(isBetter, and(not(old), x));
        }
        onlyIf(call, isBetter, () => {
          best.set(element);
          position.set(indices);
        });
      },
    };
  });
}

function findLocation(call: Invocation): Value | ArrayValue {
  const array = call.array(0);
  const wanted = frozen(call.cx, call.value(1), call.site);
  const back = call.cx.frame.snapshot(call.flag(5));
  return locate(call, new Scan(call, array, 2), (position) => ({
    take: (element, indices) =>
      onlyIf(call, compareValues(call, 'eq', reusable(call, element), wanted), () =>
        position.set(indices),
      ),
    isSettled: numberOf(back) ? undefined : and(not(back), position.isSet),
  }));
}

function extreme(call: Invocation): Value | ArrayValue {
  const array = call.array(0);
  return new Scan(call, array, 1).results(() => extremeValue(call, array));
}

export const EXTREME_FUNCTIONS: FunctionTable = {
  MAXVAL: extreme,
  MINVAL: extreme,
  MAXLOC: extremeLocation,
  MINLOC: extremeLocation,
  FINDLOC: findLocation,
};
