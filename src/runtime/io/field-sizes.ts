/** The sizes of fields that a format leaves open. */

import { ABSENT, type Descriptor } from './format-parser.js';
import type { RealField } from './real-output.js';

export const RADIXES = { B: 2, O: 8, Z: 16 } as const;

/** A bare I, F, E, D or G has the widths that DEC's compilers gave it. */
const BARE_SINGLE: RealField = { width: 15, digits: 7, exponentWidth: ABSENT };
const BARE_DOUBLE: RealField = { width: 25, digits: 16, exponentWidth: ABSENT };

/** G0 has enough digits for the value to be read back. */
const G0_SINGLE: RealField = { width: 0, digits: 9, exponentWidth: ABSENT };
const G0_DOUBLE: RealField = { width: 0, digits: 17, exponentWidth: ABSENT };

export function defaultIntegerWidth(width: number, size: number): number {
  if (width !== ABSENT) return width;
  return size <= 2 ? 7 : size <= 4 ? 12 : 23;
}

export function defaultRealField(descriptor: Descriptor, size: number): RealField {
  if (descriptor.digits !== ABSENT || descriptor.width > 0) return descriptor;
  if (descriptor.width === ABSENT) return size === 4 ? BARE_SINGLE : BARE_DOUBLE;
  if (descriptor.code === 'F') return descriptor;
  return size === 4 ? G0_SINGLE : G0_DOUBLE;
}
