/** The lowering of each intrinsic and library procedure, by its generic name. */

import { merged } from '../../typed/tables.js';
import { ASSOCIATION_FUNCTIONS, ASSOCIATION_SUBROUTINES } from './association.js';
import { BIT_FUNCTIONS, BIT_SUBROUTINES } from './bits.js';
import { BOUND_FUNCTIONS } from './bounds.js';
import { C_FUNCTIONS, C_SUBROUTINES } from './c-binding.js';
import { CHARACTER_FUNCTIONS } from './character.js';
import { EXTREME_FUNCTIONS } from './extremes.js';
import { IEEE_FUNCTIONS } from './ieee.js';
import { INQUIRY_FUNCTIONS } from './inquiry.js';
import type { FunctionTable, SubroutineTable } from './invocation.js';
import { LIBRARY_FUNCTIONS, LIBRARY_SUBROUTINES } from './library.js';
import { MODEL_FUNCTIONS } from './model.js';
import { NUMERIC_FUNCTIONS } from './numeric.js';
import { OMP_FUNCTIONS, OMP_SUBROUTINES } from './omp-lib.js';
import { REARRANGING_FUNCTIONS } from './rearrangements.js';
import { REDUCTION_FUNCTIONS } from './reductions.js';
import { UNIT_FUNCTIONS, UNIT_SUBROUTINES } from './units.js';
import { UNIX_FUNCTIONS, UNIX_SUBROUTINES } from './unix.js';

export const FUNCTION_LOWERINGS: FunctionTable = merged(
  NUMERIC_FUNCTIONS,
  CHARACTER_FUNCTIONS,
  BIT_FUNCTIONS,
  INQUIRY_FUNCTIONS,
  MODEL_FUNCTIONS,
  IEEE_FUNCTIONS,
  BOUND_FUNCTIONS,
  REDUCTION_FUNCTIONS,
  EXTREME_FUNCTIONS,
  REARRANGING_FUNCTIONS,
  ASSOCIATION_FUNCTIONS,
  C_FUNCTIONS,
  LIBRARY_FUNCTIONS,
  UNIT_FUNCTIONS,
  UNIX_FUNCTIONS,
  OMP_FUNCTIONS,
);

export const SUBROUTINE_LOWERINGS: SubroutineTable = merged(
  BIT_SUBROUTINES,
  ASSOCIATION_SUBROUTINES,
  C_SUBROUTINES,
  LIBRARY_SUBROUTINES,
  UNIT_SUBROUTINES,
  UNIX_SUBROUTINES,
  OMP_SUBROUTINES,
);

const FIRST_OPTIONAL = new Map(
  Object.entries({ CMPLX: 1, DCMPLX: 1, MAX: 2, MIN: 2, ISHFTC: 2, INDEX: 2, SCAN: 2, VERIFY: 2 }),
);

/** Whether an elemental function can do without an argument. */
export function isOptionalArgument(name: string, i: number): boolean {
  return i >= (FIRST_OPTIONAL.get(name) ?? Infinity);
}
