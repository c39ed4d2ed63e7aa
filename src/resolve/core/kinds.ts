/** From a kind number to a type. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { INTRINSIC_TYPES, spellType, typeName, type Base, type Type } from '../../typed/types.js';

/** The types whose default kind is 8, and not 4. */
export type WideDefaults = readonly Base[];

export function wideDefaults(options: {
  defaultReal8?: boolean;
  defaultInteger8?: boolean;
}): WideDefaults {
  return [
    ...(options.defaultReal8 ? (['real', 'complex'] as const) : []),
    ...(options.defaultInteger8 ? (['integer', 'logical'] as const) : []),
  ];
}

/** `plain` is a type that the source has given no kind. */
export function withDefaultKind(plain: Type, wide: WideDefaults): Type {
  if (plain.kind !== 4 || !wide.includes(plain.base)) return plain;
  return INTRINSIC_TYPES.find(({ base, kind }) => base === plain.base && kind === 8) ?? plain;
}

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
