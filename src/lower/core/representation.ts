/** How the Program represents each of Fortran's types. */

import type { StoredType, ValueType } from '../../program/program.js';
import type { Type } from '../../typed/types.js';

/** In memory. */
export function storedType({ base, kind }: Type): StoredType {
  switch (base) {
    case 'integer':
    case 'logical':
    case 'procedure':
      return kind === 1 ? 'i8' : kind === 2 ? 'i16' : kind === 4 ? 'i32' : 'i64';
    case 'real':
      return kind === 4 ? 'f32' : 'f64';
    case 'complex':
      return kind === 4 ? 'c32' : 'c64';
    case 'character':
    case 'derived':
      return 'u8';
  }
}

/** In an expression. */
export function valueType(type: Type): ValueType {
  const stored = storedType(type);
  const isNarrow = stored === 'i8' || stored === 'i16' || stored === 'u8';
  return isNarrow || type.base === 'logical' ? 'i32' : stored;
}
