/** The derived types of the intrinsic modules. */

import { UNLIMITED } from '../../typed/derived-types.js';
import type { DerivedType } from '../../typed/tree.js';
import { INTEGER } from '../../typed/types.js';

export const IEEE_CLASS_TYPE: DerivedType = {
  ...UNLIMITED,
  name: 'IEEE_CLASS_TYPE',
  size: INTEGER.size,
  components: [{ name: 'HIDDEN', type: INTEGER, dimensions: [], offset: 0, size: INTEGER.size }],
};

/** Each is at the index that is its value, as in gfortran. */
export const IEEE_CLASSES = `OTHER_VALUE SIGNALING_NAN QUIET_NAN NEGATIVE_INF NEGATIVE_NORMAL
  NEGATIVE_DENORMAL NEGATIVE_ZERO POSITIVE_ZERO POSITIVE_DENORMAL POSITIVE_NORMAL POSITIVE_INF`
  .split(/\s+/)
  .map((name) => `IEEE_${name}`);
