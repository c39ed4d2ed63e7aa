/** The modules that ompf supplies. Each is made at its first use, and is then like any other. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { unsupported } from '../../diagnostics/reporter.js';
import { arrayConstant } from '../../typed/array-constants.js';
import { constant, encode, integerConstant, textConstant } from '../../typed/constants.js';
import { SCALAR } from '../../typed/expressions.js';
import type { Constant, DerivedType, Variable } from '../../typed/tree.js';
import { IEEE_CLASSES, INTEGER } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import type { Entity } from '../core/entities.js';
import { C_FUNPTR, C_PTR, IEEE_CLASS_TYPE, IEEE_FEATURES_TYPE } from '../core/intrinsic-types.js';
import { UnitScope } from '../core/scope.js';
import { intrinsicNames } from '../intrinsics/catalogue.js';
import { UNSUPPORTED_NAMES } from '../intrinsics/names.js';
import { OMP_CONSTANTS, OMP_LACKING } from '../intrinsics/omp-lib.js';
import { namedConstant } from './named-constants.js';

type Members = [name: string, attributes: Partial<Entity>][];

function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

function named(name: string, value: Constant): Members[number] {
  const { type, shape, at } = value;
  if (shape.length === 0) return [name, { declared: { type }, constant: value }];
  const bytes = encode(value);
  const bounds = { lower: integerConstant(1, at), upper: integerConstant(shape[0]!, at) };
  const variable: Variable = {
    kind: 'variable',
    name,
    type,
    dimensions: [bounds],
    size: bytes.length,
    at,
  };
  const dimensions = [{ upper: { kind: 'integer', digits: String(shape[0]), at } } as const];
  return [name, { declared: { type }, dimensions, constant: namedConstant(variable, bytes, at) }];
}

/** Each word is `NAME=value`, or `NAME=value,value` for an array. */
function integers(table: string, at: Place): Members {
  return words(table).map((word) => {
    const [name, list] = word.split('=');
    const values = list
      .split(',')
      .filter(Boolean)
      .map((value) => integerConstant(Number(value), at));
    const shape = [values.length];
    return named(
      name,
      list.includes(',') ? arrayConstant(values, { type: INTEGER, shape }, at) : values[0],
    );
  });
}

function enumeration(type: DerivedType, names: readonly string[], at: Place): Members {
  const constants = names.map((name, i) => {
    const value = encode(constant(type.components[0].type, BigInt(i), at));
    return named(name, { op: 'constant', type, shape: SCALAR, value, at });
  });
  return [[type.name, { derivedType: type }], ...constants];
}

/** A program may bring its own procedure of such a name, as it would to a linker. */
function procedures(names: RegExp): Members {
  const all = [...intrinsicNames(), ...UNSUPPORTED_NAMES.keys()];
  return all.filter((name) => names.test(name)).map((name) => [name, { procedure: 'external' }]);
}

function lacking(names: string, what: string): Members {
  return words(names).map((name) => [
    name,
    { refuse: ({ at }) => unsupported(at, `${what} (${name})`) },
  ]);
}

function ompKinds(at: Place): Members {
  return Object.entries(OMP_CONSTANTS).map(([name, value]) =>
    named(name, integerConstant(value, at)),
  );
}

const C_CHARACTERS = {
  C_NULL_CHAR: '\0',
  C_ALERT: '\x07',
  C_BACKSPACE: '\b',
  C_FORM_FEED: '\f',
  C_NEW_LINE: '\n',
  C_CARRIAGE_RETURN: '\r',
  C_HORIZONTAL_TAB: '\t',
  C_VERTICAL_TAB: '\v',
};

function ieeeExceptions(): Members {
  return lacking(
    `IEEE_FLAG_TYPE IEEE_STATUS_TYPE IEEE_INVALID IEEE_OVERFLOW IEEE_DIVIDE_BY_ZERO IEEE_UNDERFLOW
     IEEE_INEXACT IEEE_USUAL IEEE_ALL IEEE_GET_FLAG IEEE_SET_FLAG IEEE_GET_HALTING_MODE
     IEEE_SET_HALTING_MODE IEEE_GET_STATUS IEEE_SET_STATUS IEEE_SUPPORT_FLAG IEEE_SUPPORT_HALTING`,
    'handling IEEE exceptions',
  );
}

/** The values are gfortran's on a 64-bit Linux. A later member replaces one of the same name. */
const MODULES: Record<string, ((at: Place) => Members) | undefined> = {
  OMP_LIB_KINDS: ompKinds,
  OMP_LIB: (at) => [
    ...ompKinds(at),
    ...procedures(/^OMP_/),
    ...Object.entries(OMP_LACKING).flatMap(([what, names]) => lacking(names, what)),
  ],
  ISO_FORTRAN_ENV: (at) => [
    ...integers(
      `INPUT_UNIT=5 OUTPUT_UNIT=6 ERROR_UNIT=0 IOSTAT_END=-1 IOSTAT_EOR=-2
       IOSTAT_INQUIRE_INTERNAL_UNIT=5018 INT8=1 INT16=2 INT32=4 INT64=8 REAL32=4 REAL64=8 REAL128=16
       CHARACTER_STORAGE_SIZE=8 FILE_STORAGE_SIZE=8 NUMERIC_STORAGE_SIZE=32 ATOMIC_INT_KIND=4
       ATOMIC_LOGICAL_KIND=4 STAT_LOCKED=1 STAT_LOCKED_OTHER_IMAGE=2 STAT_UNLOCKED=0
       STAT_STOPPED_IMAGE=6000 STAT_FAILED_IMAGE=6001 INTEGER_KINDS=1,2,4,8 LOGICAL_KINDS=1,2,4,8
       REAL_KINDS=4,8 CHARACTER_KINDS=1,`,
      at,
    ),
    ...lacking('LOCK_TYPE EVENT_TYPE TEAM_TYPE', 'a coarray'),
    ...procedures(/^COMPILER_/),
  ],
  ISO_C_BINDING: (at) => [
    ...integers(
      `C_SIGNED_CHAR=1 C_SHORT=2 C_INT=4 C_LONG=8 C_LONG_LONG=8 C_SIZE_T=8 C_INTPTR_T=8 C_PTRDIFF_T=8
       C_INTMAX_T=8 C_INT8_T=1 C_INT16_T=2 C_INT32_T=4 C_INT64_T=8 C_INT128_T=16 C_INT_LEAST8_T=1
       C_INT_LEAST16_T=2 C_INT_LEAST32_T=4 C_INT_LEAST64_T=8 C_INT_FAST8_T=1 C_INT_FAST16_T=8
       C_INT_FAST32_T=8 C_INT_FAST64_T=8 C_FLOAT=4 C_DOUBLE=8 C_LONG_DOUBLE=10 C_FLOAT128=16
       C_FLOAT_COMPLEX=4 C_DOUBLE_COMPLEX=8 C_LONG_DOUBLE_COMPLEX=10 C_FLOAT128_COMPLEX=16 C_BOOL=1
       C_CHAR=1 C_INT_LEAST128_T=16 C_INT_FAST128_T=16`,
      at,
    ),
    ...Object.entries(C_CHARACTERS).map(([name, text]) => named(name, textConstant(text, at))),
    ...enumeration(C_PTR, ['C_NULL_PTR'], at),
    ...enumeration(C_FUNPTR, ['C_NULL_FUNPTR'], at),
    ...procedures(/^C_/),
  ],
  IEEE_EXCEPTIONS: ieeeExceptions,
  IEEE_FEATURES: (at) =>
    enumeration(
      IEEE_FEATURES_TYPE,
      words(`IEEE_DATATYPE IEEE_DENORMAL IEEE_SUBNORMAL IEEE_DIVIDE IEEE_HALTING IEEE_INEXACT_FLAG IEEE_INF
        IEEE_INVALID_FLAG IEEE_NAN IEEE_ROUNDING IEEE_SQRT IEEE_UNDERFLOW_FLAG`),
      at,
    ),
  IEEE_ARITHMETIC: (at) => [
    ...ieeeExceptions(),
    ...lacking(
      `IEEE_ROUND_TYPE IEEE_NEAREST IEEE_DOWN IEEE_UP IEEE_TO_ZERO IEEE_OTHER IEEE_GET_ROUNDING_MODE
       IEEE_SET_ROUNDING_MODE IEEE_SUPPORT_ROUNDING IEEE_GET_UNDERFLOW_MODE IEEE_SET_UNDERFLOW_MODE`,
      'a mode of IEEE arithmetic',
    ),
    ...enumeration(IEEE_CLASS_TYPE, IEEE_CLASSES, at),
    ...enumeration(
      IEEE_CLASS_TYPE,
      IEEE_CLASSES.map((name) => name.replace('DENORMAL', 'SUBNORMAL')),
      at,
    ),
    ...procedures(/^IEEE_/),
    ['OPERATOR(.EQ.)', { generic: [] }],
    ['OPERATOR(.NE.)', { generic: [] }],
  ],
};

export const INTRINSIC_MODULE_NAMES = Object.keys(MODULES);

/** `at` is a statement that uses it. */
export function intrinsicModule(
  { resolution }: Context,
  name: string,
  at: Place,
): UnitScope | undefined {
  const members = MODULES[name];
  const made = resolution.intrinsicModules.get(name);
  if (made || !members) return made;
  const heading = {
    kind: 'module',
    name: { kind: 'name', name, at },
    recursive: false,
    at,
  } as const;
  const module = new UnitScope(
    { ...heading, dummies: [], body: [], contains: [], end: { at } },
    resolution.reporter,
  );
  module.isIntrinsicModule = true;
  module.progress = 'read';
  for (const [member, attributes] of members(at))
    module.exports.set(member, { name: member, at, owner: module, ...attributes });
  resolution.intrinsicModules.set(name, module);
  return module;
}

const LIBRARIES: Record<string, string | undefined> = {
  MPI: 'MPI',
  MPI_F08: 'MPI',
  OPENACC: 'OpenACC',
  CUDAFOR: 'CUDA Fortran',
};

/** Refuses by name a module that no Fortran file of the user's is likely to define. */
export function refuseLibraryModule(name: string, at: Place): void {
  if (LIBRARIES[name]) unsupported(at, `${LIBRARIES[name]} (the module ${name})`);
}
