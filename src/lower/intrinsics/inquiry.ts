/** The inquiries whose answers may have to wait for the run, and TRANSFER. */

import { addressOf, compare, extent, int, read, select, whole } from '../../program/build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import { IOSTAT_END, IOSTAT_END_OF_RECORD } from '../../program/io.js';
import type { Dimension } from '../../program/program.js';
import {
  CHARACTER,
  DOUBLE,
  integerRange,
  modelOf,
  REAL,
  type RealModel,
} from '../../typed/types.js';
import { declaredUpper, dimensionsOf, elementCount, spanOfDesignated } from '../core/instances.js';
import { storedType } from '../core/representation.js';
import { newText, spanOfValue, storedText } from '../core/text.js';
import { integer, loadScalar, logical, type Value } from '../core/values.js';
import type { FunctionTable, Invocation } from './invocation.js';

const INTEGER_KINDS = [1, 2, 4, 8];

function selectedRealKind(call: Invocation): Value {
  const [precision, range] = [0, 1].map((i) => call.once(call.integer(i)));
  const ifFits = (
    most: Pick<RealModel, 'precision' | 'range'>,
    kind: number,
    otherwise: Expression,
  ) =>
    select(
      select(
        compare('le', precision, int(most.precision)),
        compare('le', range, int(most.range)),
        int(0),
      ),
      int(kind),
      otherwise,
    );
  // The wider kinds are named so that a declaration with one is refused by name.
  const wider = ifFits(
    { precision: 18, range: 4931 },
    10,
    ifFits({ precision: 33, range: 4931 }, 16, int(-1)),
  );
  return integer(ifFits(modelOf(REAL), 4, ifFits(modelOf(DOUBLE), 8, wider)));
}

function selectedIntKind(call: Invocation): Value {
  const range = call.once(call.integer(0));
  return integer(
    [...INTEGER_KINDS, 16].reduceRight(
      (otherwise, kind) =>
        select(compare('le', range, int(integerRange(kind))), int(kind), otherwise),
      int(-1),
    ),
  );
}

/** `answer` gives the result for one dimension. */
function ofDimension(call: Invocation, answer: (dimension: Dimension) => Expression): Value {
  const answers = dimensionsOf(call.variable(0)).map(answer);
  const dim = call.once(call.integer(1));
  return call.counted(
    answers.reduceRight((rest, found, i) => select(compare('eq', dim, int(i + 1)), found, rest)),
  );
}

function size(call: Invocation): Value {
  if (!call.has(1)) return call.counted(elementCount(call.variable(0)));
  return ofDimension(call, (bounds) => extent(read(bounds.lower), read(declaredUpper(bounds))));
}

/** The bytes of a variable, an array or a value. */
function storageOfArgument(call: Invocation): Span {
  const designated = call.designated(0);
  if (designated) return spanOfDesignated(call.cx, designated, call.at);
  return spanOfValue(call.cx, call.value(0), call.site);
}

function transfer(call: Invocation): Value {
  const { cx, type, site } = call;
  const source = storageOfArgument(call);
  const result =
    type === CHARACTER
      ? newText(cx, call.text(1).length, site)
      : { start: whole(cx.frame.temporary(storedType(type))), length: int(type.size) };
  call.emitService('copy', result, source);
  return type === CHARACTER ? storedText(result) : loadScalar(type, result.start);
}

export const INQUIRY_FUNCTIONS: FunctionTable = {
  SELECTED_INT_KIND: selectedIntKind,
  SELECTED_REAL_KIND: selectedRealKind,
  SIZE: size,
  LBOUND: (call) => ofDimension(call, ({ lower }) => read(lower)),
  UBOUND: (call) => ofDimension(call, (bounds) => read(declaredUpper(bounds))),
  SIZEOF: (call) => call.counted(storageOfArgument(call).length),
  LOC: (call) => call.counted(addressOf(storageOfArgument(call).start)),
  TRANSFER: transfer,
  IS_IOSTAT_END: (call) => logical(compare('eq', call.integer(0), int(IOSTAT_END))),
  IS_IOSTAT_EOR: (call) => logical(compare('eq', call.integer(0), int(IOSTAT_END_OF_RECORD))),
};
