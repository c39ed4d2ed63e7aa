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
