/** The signatures of the functions of IEEE_ARITHMETIC. */

import { constant } from '../../typed/constants.js';
import { LOGICAL } from '../../typed/types.js';
import { IEEE_CLASS_TYPE } from '../core/intrinsic-types.js';
import type { FunctionSignature, FunctionTable } from './reference.js';
import { each, integer, ofType, real, typeOfFirst, yielding } from './rules.js';

function support(answer: boolean): FunctionSignature {
  return ['X?', (call) => constant(LOGICAL, BigInt(answer), call.at)];
}

export const IEEE_INQUIRIES: FunctionTable = {
  ...each(
    `IEEE_SUPPORT_DATATYPE IEEE_SUPPORT_DENORMAL IEEE_SUPPORT_SUBNORMAL IEEE_SUPPORT_DIVIDE
     IEEE_SUPPORT_INF IEEE_SUPPORT_IO IEEE_SUPPORT_NAN IEEE_SUPPORT_SQRT`,
    support(true),
  ),
  // The whole standard takes in rounding modes and flags.
  ...each('IEEE_SUPPORT_STANDARD IEEE_SUPPORT_UNDERFLOW_CONTROL', support(false)),
};

export const IEEE_FUNCTIONS: FunctionTable = {
  ...each('IEEE_IS_FINITE IEEE_IS_NEGATIVE IEEE_IS_NORMAL', yielding(LOGICAL, { X: real })),
  IEEE_UNORDERED: yielding(LOGICAL, { X: real, Y: real }),
  IEEE_CLASS: yielding(IEEE_CLASS_TYPE, { X: real }),
  IEEE_VALUE: yielding(typeOfFirst, { X: real, CLASS: ofType(IEEE_CLASS_TYPE) }),
  ...each('IEEE_COPY_SIGN IEEE_NEXT_AFTER', yielding(typeOfFirst, { X: real, Y: real })),
  ...each('IEEE_LOGB IEEE_RINT', yielding(typeOfFirst, { X: real })),
  IEEE_SCALB: yielding(typeOfFirst, { X: real, I: integer }),
  IEEE_REM: ['X Y', (call) => call.unified(['real'])],
};
