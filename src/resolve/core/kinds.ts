/** From a kind number to a type. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { INTRINSIC_TYPES, spellType, typeName, type Base, type Type } from '../../typed/types.js';

export function typeWithKind(base: Base, kind: number, at: Place): Type {
  const found = INTRINSIC_TYPES.find((type) => type.base === base && type.kind === kind);
  if (found) return found;
  const name = spellType(base, kind);
  const floating = base === 'real' || base === 'complex';
  if (base === 'character' ? kind === 4 : kind === 16 || (floating && kind === 10)) {
    unsupported(at, name, floating ? 'use double precision' : undefined);
  }
  const kinds = INTRINSIC_TYPES.filter((type) => type.base === base).sort(
    (a, b) => a.kind - b.kind,
  );
  invalid(at, `there is no type ${name}`, `use one of ${kinds.map(typeName).join(', ')}`);
}
