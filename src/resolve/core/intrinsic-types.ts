/** The derived types of the intrinsic modules. */

import { UNLIMITED } from '../../typed/derived-types.js';
import type { DerivedType } from '../../typed/tree.js';
import { INTEGER, INTEGER8, type Type } from '../../typed/types.js';

/** It holds one integer. */
function opaque(name: string, type: Type): DerivedType {
  const { size } = type;
  const components = [{ name: 'HIDDEN', type, dimensions: [], offset: 0, size }];
  return { ...UNLIMITED, name, size, components };
}

export const IEEE_CLASS_TYPE = opaque('IEEE_CLASS_TYPE', INTEGER);
export const IEEE_FEATURES_TYPE = opaque('IEEE_FEATURES_TYPE', INTEGER);
export const C_PTR = opaque('C_PTR', INTEGER8);
export const C_FUNPTR = opaque('C_FUNPTR', INTEGER8);

export const INTRINSIC_DERIVED_TYPES = [IEEE_CLASS_TYPE, IEEE_FEATURES_TYPE, C_PTR, C_FUNPTR];
