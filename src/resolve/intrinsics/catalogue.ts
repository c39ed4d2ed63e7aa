/** Finds the signature of an intrinsic or library procedure by name. */

import { merged } from '../../typed/tables.js';
import { CHARACTER, REAL, type Type } from '../../typed/types.js';
import { ASSOCIATION_FUNCTIONS, ASSOCIATION_SUBROUTINES } from './association.js';
import { BOUND_FUNCTIONS } from './bounds.js';
import { C_FUNCTIONS, C_SUBROUTINES } from './c-binding.js';
import { CHARACTER_FUNCTIONS, STRING_FUNCTIONS } from './character.js';
import { IEEE_FUNCTIONS, IEEE_INQUIRIES } from './ieee.js';
import { INQUIRY_FUNCTIONS } from './inquiry.js';
import { LIBRARY_FUNCTIONS, LIBRARY_SUBROUTINES } from './library.js';
import { PASSED_ARGUMENT_TYPES, SPECIFICS, STANDARD_NAMES, SYNONYMS } from './names.js';
import {
  BIT_FUNCTIONS,
  BIT_SUBROUTINES,
  MODEL_FUNCTIONS,
  NUMERIC_FUNCTIONS,
  ORDERS_FUNCTIONS,
} from './numeric.js';
import { OMP_FUNCTIONS, OMP_SUBROUTINES } from './omp-lib.js';
import { REARRANGING_FUNCTIONS } from './rearrangements.js';
import { REDUCTION_FUNCTIONS } from './reductions.js';
import type { FunctionSignature, FunctionTable, Signature, SubroutineTable } from './reference.js';

const ELEMENTAL_FUNCTIONS: FunctionTable = merged(
  NUMERIC_FUNCTIONS,
  CHARACTER_FUNCTIONS,
  BIT_FUNCTIONS,
  MODEL_FUNCTIONS,
  IEEE_FUNCTIONS,
);

export const FUNCTION_SIGNATURES: FunctionTable = merged(
  ELEMENTAL_FUNCTIONS,
  ORDERS_FUNCTIONS,
  STRING_FUNCTIONS,
  INQUIRY_FUNCTIONS,
  IEEE_INQUIRIES,
  BOUND_FUNCTIONS,
  REDUCTION_FUNCTIONS,
  REARRANGING_FUNCTIONS,
  ASSOCIATION_FUNCTIONS,
  C_FUNCTIONS,
  LIBRARY_FUNCTIONS,
  OMP_FUNCTIONS,
);

export const SUBROUTINE_SIGNATURES: SubroutineTable = merged(
  BIT_SUBROUTINES,
  ASSOCIATION_SUBROUTINES,
  C_SUBROUTINES,
  LIBRARY_SUBROUTINES,
  OMP_SUBROUTINES,
);

export function genericName(name: string): string {
  return SPECIFICS.get(name)?.generic ?? SYNONYMS.get(name) ?? name;
}

/** The name under which a function is catalogued for so many arguments. */
export function variantName(name: string, count: number): string {
  const orders = `${genericName(name)}_ORDERS`;
  return count === 3 && orders in ORDERS_FUNCTIONS ? orders : name;
}

export function isElemental(name: string): boolean {
  return genericName(name) in ELEMENTAL_FUNCTIONS || name in BIT_SUBROUTINES;
}

export function findFunction(name: string): FunctionSignature | undefined {
  return FUNCTION_SIGNATURES[genericName(name)];
}

export function findSubroutine(name: string): Signature<unknown> | undefined {
  return SUBROUTINE_SIGNATURES[name];
}

export function intrinsicNames(): string[] {
  return [
    ...Object.keys(FUNCTION_SIGNATURES),
    ...Object.keys(SUBROUTINE_SIGNATURES),
    ...SPECIFICS.keys(),
    ...SYNONYMS.keys(),
  ];
}

/** The types of the arguments with which a function is called when it is itself an argument. */
export function passedArgumentTypes(name: string): Type[] | undefined {
  const intrinsic = findFunction(name);
  if (!intrinsic || intrinsic[0].endsWith('...')) return undefined;
  const required = intrinsic[0].split(' ').filter((word) => word !== '' && !word.endsWith('?'));
  const isMathematical = name in NUMERIC_FUNCTIONS || STANDARD_NAMES.has(name);
  const generic =
    name === 'LEN' || name === 'INDEX'
      ? CHARACTER
      : (PASSED_ARGUMENT_TYPES[name] ?? (isMathematical ? REAL : undefined));
  const type = SPECIFICS.get(name)?.argument ?? generic;
  return type ? required.map(() => type) : required.length === 0 ? [] : undefined;
}
