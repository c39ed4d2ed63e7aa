/** The signatures of the numeric, mathematical and bit functions. */

import { numberOf } from '../../typed/constants.js';
import { characteristicsOf, SCALAR } from '../../typed/expressions.js';
import type { Characteristics, Expression } from '../../typed/tree.js';
import {
  CHARACTER,
  commonType,
  COMPLEX,
  complexOfKind,
  DOUBLE,
  DOUBLE_COMPLEX,
  INTEGER,
  INTEGER2,
  INTEGER8,
  LOGICAL,
  REAL,
  realOfKind,
  type Base,
  type Type,
} from '../../typed/types.js';
import { isText, isTypeless } from '../core/conversions.js';
import {
  NUMERIC,
  ORDERED,
  type FunctionSignature,
  type FunctionTable,
  type Reference,
  type SubroutineTable,
} from './reference.js';
import {
  definedNumber,
  each,
  flag,
  integer,
  kind,
  of,
  real,
  taking,
  typeOfFirst,
  yielding,
} from './rules.js';

/** The arguments are converted to their common type, which the result has too. */
function uniform(keywords: string, bases: readonly Base[]): FunctionSignature {
  return [keywords, (call) => call.unified(bases)];
}

function conversion(call: Reference, type: Type, typeless = type): Expression {
  call.operand(0, NUMERIC, typeless);
  return call.convert(0, type);
}

function toComplex(call: Reference, type: Type): Expression | Type {
  const part = realOfKind(type.kind);
  if (!call.has(1)) return conversion(call, type, part);
  for (const i of [0, 1]) {
    call.operand(i, ORDERED, part);
    call.convert(i, part);
  }
  return type;
}

function partType(call: Reference): Type {
  const type = typeOfFirst(call);
  return type.base === 'complex' ? realOfKind(type.kind) : type;
}

function extreme(call: Reference): Type | Characteristics {
  if (!isText(call.value(0))) return call.unified(ORDERED);
  const lengths = Array.from({ length: call.count }, (_, i) => call.text(i).length);
  const isKnown = lengths.every((length) => length !== undefined);
  return { type: CHARACTER, shape: SCALAR, length: isKnown ? Math.max(...lengths) : undefined };
}

function merge(call: Reference) {
  const first = call.anyRank(0);
  call.likeFirst(1, call.anyRank(1));
  flag(call, 2);
  return characteristicsOf(first);
}

export const NUMERIC_FUNCTIONS: FunctionTable = {
  INT: ['A KIND?', (call) => conversion(call, call.kind(1, INTEGER))],
  INT2: ['A', (call) => conversion(call, INTEGER2)],
  INT8: ['A', (call) => conversion(call, INTEGER8)],
  REAL: [
    'A KIND?',
    (call) => {
      const isComplex = typeOfFirst(call).base === 'complex';
      return conversion(
        call,
        call.kind(1, isComplex ? partType(call) : call.cx.unit.defaultOf(REAL)),
      );
    },
  ],
  DBLE: ['A', (call) => conversion(call, DOUBLE)],
  CMPLX: ['X Y? KIND?', (call) => toComplex(call, call.kind(2, COMPLEX))],
  DCMPLX: ['X Y?', (call) => toComplex(call, DOUBLE_COMPLEX)],
  COMPLEX: [
    'X Y',
    (call) => toComplex(call, complexOfKind(call.unified(ORDERED) === DOUBLE ? 8 : 4)),
  ],
  LOGICAL: [
    'L KIND?',
    (call) => {
      call.operand(0, ['logical']);
      return call.convert(0, call.kind(1, LOGICAL));
    },
  ],
  ...each(
    'AINT ANINT',
    yielding((call) => call.kind(1, typeOfFirst(call)), { A: real, 'KIND?': kind }),
  ),
  ...each(
    'NINT FLOOR CEILING',
    yielding((call) => call.kind(1, INTEGER), { A: real, 'KIND?': kind }),
  ),
  ABS: yielding(partType, { A: of(...NUMERIC) }),
  ...each('MOD MODULO', uniform('A P', ORDERED)),
  SIGN: uniform('A B', ORDERED),
  DIM: uniform('X Y', ORDERED),
  DPROD: yielding(DOUBLE, { X: real, Y: real }),
  ...each<FunctionSignature>('MAX MIN', ['A1 A2 ...', extreme]),
  MERGE: ['TSOURCE FSOURCE MASK', merge],
  AIMAG: yielding(partType, { Z: of('complex') }),
  CONJG: uniform('Z', ['complex']),
  ISNAN: yielding(LOGICAL, { X: real }),
  ...each('IS_IOSTAT_END IS_IOSTAT_EOR', yielding(LOGICAL, { I: integer })),
  ...each(
    'SQRT EXP LOG SIN COS TAN ASIN ACOS SINH COSH TANH ASINH ACOSH ATANH',
    uniform('X', ['real', 'complex']),
  ),
  ...each('LOG10 ERF ERFC ERFC_SCALED GAMMA LOG_GAMMA', uniform('X', ['real'])),
  ...each(
    'BESJ0 BESJ1 BESY0 BESY1 COTAN COTAND SIND COSD TAND ASIND ACOSD ATAND',
    uniform('X', ['real']),
  ),
  ...each(
    'BESJN BESYN',
    yielding((call) => call.value(1).type, { N: integer, X: real }),
  ),
  ATAN: ['Y X?', (call) => call.unified(call.has(1) ? ['real'] : ['real', 'complex'])],
  ...each('ATAN2 ATAN2D', uniform('Y X', ['real'])),
  HYPOT: uniform('X Y', ['real']),
};

function besselOrders(call: Reference): Characteristics {
  const [first, last] = [0, 1].map((i) => numberOf(call.operand(i, ['integer'])));
  const count =
    first === undefined || last === undefined ? undefined : Math.max(last - first + 1, 0);
  return { type: call.operand(2, ['real']).type, shape: [count] };
}

/** BESSEL_JN and BESSEL_YN with three arguments, which are not elemental. */
export const ORDERS_FUNCTIONS = each<FunctionSignature>('BESJN_ORDERS BESYN_ORDERS', [
  'N1 N2 X',
  besselOrders,
]);

/** Those that take a real number apart. */
export const MODEL_FUNCTIONS: FunctionTable = {
  EXPONENT: yielding(INTEGER, { X: real }),
  ...each('FRACTION SPACING RRSPACING', uniform('X', ['real'])),
  ...each('SET_EXPONENT SCALE', yielding(typeOfFirst, { X: real, I: integer })),
  NEAREST: yielding(typeOfFirst, { X: real, S: real }),
};

/** The types of the first two arguments. One that is typeless takes that of the other. */
function pairOfTypes(call: Reference, bases: readonly Base[]): [Type, Type] {
  const typed = [call.value(0), call.value(1)].find((value) => !isTypeless(value));
  const { type } = call.operand(0, bases, typed && !isText(typed) ? typed.type : undefined);
  return [type, call.operand(1, [type.base], type).type];
}

/** Converts the first two arguments to their common type. */
function bitwise(call: Reference, bases: readonly Base[] = ['integer']): Type {
  const type = commonType(...pairOfTypes(call, bases));
  for (const i of [0, 1]) call.convert(i, type);
  return type;
}

function doubleShift(call: Reference): Type {
  integer(call, 2);
  return bitwise(call);
}

function mergeBits(call: Reference): Type {
  const type = bitwise(call);
  call.operand(2, ['integer'], type);
  return call.convert(2, type).type;
}

function bitComparison(call: Reference): Type {
  pairOfTypes(call, ['integer']);
  return LOGICAL;
}

export const BIT_FUNCTIONS: FunctionTable = {
  ...each<FunctionSignature>('IAND IOR IEOR', ['I J', bitwise]),
  ...each<FunctionSignature>('AND OR XOR', [
    'I J',
    (call) => bitwise(call, ['integer', 'logical']),
  ]),
  ...each<FunctionSignature>('DSHIFTL DSHIFTR', ['I J SHIFT', doubleShift]),
  ...each<FunctionSignature>('BGE BGT BLE BLT', ['I J', bitComparison]),
  MERGE_BITS: ['I J MASK', mergeBits],
  ...each(
    'MASKL MASKR',
    yielding((call) => call.kind(1, INTEGER), { I: integer, 'KIND?': kind }),
  ),
  NOT: yielding(typeOfFirst, { I: integer }),
  ...each('ISHFT SHIFTL SHIFTR SHIFTA', yielding(typeOfFirst, { I: integer, SHIFT: integer })),
  ISHFTC: yielding(typeOfFirst, { I: integer, SHIFT: integer, 'SIZE?': integer }),
  IBITS: yielding(typeOfFirst, { I: integer, POS: integer, LEN: integer }),
  ...each('IBSET IBCLR', yielding(typeOfFirst, { I: integer, POS: integer })),
  BTEST: yielding(LOGICAL, { I: integer, POS: integer }),
  ...each('POPCNT POPPAR LEADZ TRAILZ', yielding(INTEGER, { I: integer })),
};

export const BIT_SUBROUTINES: SubroutineTable = {
  MVBITS: taking({
    FROM: integer,
    FROMPOS: integer,
    LEN: integer,
    TO(call, i) {
      integer(call, i);
      definedNumber(call, i);
    },
    TOPOS: integer,
  }),
};
