/** The signatures of the numeric, mathematical and bit functions. */

import { unsupported } from '../../diagnostics/reporter.js';
import { characteristicsOf } from '../../typed/expressions.js';
import type { Expression } from '../../typed/tree.js';
import {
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

function onlyReal(call: Reference): Type {
  const { type } = call.operand(0, ['real', 'complex']);
  return type.base === 'real' ? type : unsupported(call.at, `${call.name} of a COMPLEX value`);
}

function extreme(call: Reference): Type {
  if (isText(call.value(0))) unsupported(call.at, `${call.name} of CHARACTER values`);
  return call.unified(ORDERED);
}

function merge(call: Reference) {
  const first = isText(call.value(0)) ? call.text(0) : call.operand(0, [...NUMERIC, 'logical']);
  flag(call, 2);
  if (isText(first)) call.text(1);
  else {
    call.operand(1, [first.type.base]);
    call.convert(1, first.type);
  }
  return characteristicsOf(first);
}

export const NUMERIC_FUNCTIONS: FunctionTable = {
  INT: ['A KIND?', (call) => conversion(call, call.kind(1, INTEGER))],
  INT2: ['A', (call) => conversion(call, INTEGER2)],
  INT8: ['A', (call) => conversion(call, INTEGER8)],
  REAL: [
    'A KIND?',
    (call) => conversion(call, call.kind(1, typeOfFirst(call) === DOUBLE_COMPLEX ? DOUBLE : REAL)),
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
  ...each('SQRT EXP LOG SIN COS', uniform('X', ['real', 'complex'])),
  ...each<FunctionSignature>(
    'LOG10 TAN ASIN ACOS SINH COSH TANH ASINH ACOSH ATANH ERF ERFC GAMMA LOG_GAMMA',
    ['X', onlyReal],
  ),
  ...each('BESJ0 BESJ1 BESY0 BESY1 COTAN SIND COSD TAND ASIND ACOSD ATAND', uniform('X', ['real'])),
  ...each(
    'BESJN BESYN',
    yielding((call) => call.value(1).type, { N: integer, X: real }),
  ),
  ATAN: uniform('Y X?', ['real']),
  ...each('ATAN2 ATAN2D', uniform('Y X', ['real'])),
  HYPOT: uniform('X Y', ['real']),
};

/** Those that take a real number apart. */
export const MODEL_FUNCTIONS: FunctionTable = {
  EXPONENT: yielding(INTEGER, { X: real }),
  ...each('FRACTION SPACING RRSPACING', uniform('X', ['real'])),
  ...each('SET_EXPONENT SCALE', yielding(typeOfFirst, { X: real, I: integer })),
  NEAREST: yielding(typeOfFirst, { X: real, S: real }),
};

function bitwise(...bases: Base[]): FunctionSignature {
  return [
    'I J',
    (call) => {
      const typed = [call.value(0), call.value(1)].find((value) => !isTypeless(value));
      const a = call.operand(0, bases, typed && !isText(typed) ? typed.type : undefined);
      const b = call.operand(1, [a.type.base], a.type);
      const type = commonType(a.type, b.type);
      for (const i of [0, 1]) call.convert(i, type);
      return type;
    },
  ];
}

export const BIT_FUNCTIONS: FunctionTable = {
  ...each('IAND IOR IEOR', bitwise('integer')),
  ...each('AND OR XOR', bitwise('integer', 'logical')),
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
