/** The lowering of each intrinsic and library procedure, by its generic name. */

import { BIT_FUNCTIONS, BIT_SUBROUTINES } from './bits.js';
import { CHARACTER_FUNCTIONS } from './character.js';
import { INQUIRY_FUNCTIONS } from './inquiry.js';
import type { FunctionTable, SubroutineTable } from './invocation.js';
import { LIBRARY_FUNCTIONS, LIBRARY_SUBROUTINES } from './library.js';
import { MODEL_FUNCTIONS } from './model.js';
import { NUMERIC_FUNCTIONS } from './numeric.js';
import { OMP_FUNCTIONS, OMP_SUBROUTINES } from './omp-lib.js';
import { UNIX_FUNCTIONS, UNIX_SUBROUTINES } from './unix.js';

export const FUNCTION_LOWERINGS: FunctionTable = {
  ...NUMERIC_FUNCTIONS,
  ...CHARACTER_FUNCTIONS,
  ...BIT_FUNCTIONS,
  ...INQUIRY_FUNCTIONS,
  ...MODEL_FUNCTIONS,
  ...LIBRARY_FUNCTIONS,
  ...UNIX_FUNCTIONS,
  ...OMP_FUNCTIONS,
};

export const SUBROUTINE_LOWERINGS: SubroutineTable = {
  ...BIT_SUBROUTINES,
  ...LIBRARY_SUBROUTINES,
  ...UNIX_SUBROUTINES,
  ...OMP_SUBROUTINES,
};
