/** Derived types. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { Procedure } from './procedures.js';
import type { Type } from './types.js';
import type { Declaration } from './variables.js';

/** Its length and bounds are constants, or deferred. */
export interface Component extends Declaration {
  offset: number;
  size: number;
}

export interface DerivedType {
  base: 'derived';
  kind: 0;
  /** Bytes, with the padding that an array needs. */
  size: number;
  name: string;
  /** The type that it extends, whose components come first, at the same offsets. */
  parent?: DerivedType;
  /** That of the parent as a component, which is what EXTENDS calls it. */
  parentName?: string;
  /** The inherited ones too, but not the parent as a whole. Those of a UNION overlap. */
  components: Component[];
  /** Whether some of its own components overlap. */
  hasUnion?: true;
  /** The `size` bytes that a new object starts with, if any component has a default value. */
  defaults?: Uint8Array;
  /** The specific type-bound procedures, inherited ones too. A deferred one is not here. */
  bindings: Map<string, Procedure>;
  /** Its own final subroutine, for a scalar or elemental. */
  finalizer?: Procedure;
  at: Place;
}

/** The declared type of CLASS(*). */
export const UNLIMITED: DerivedType = {
  base: 'derived',
  kind: 0,
  size: 0,
  name: '*',
  components: [],
  bindings: new Map(),
  at: { file: '', line: 1, column: 1, length: 0 },
};

/** Whether `type` is `ancestor`, or an extension of it. */
export function extendsType(type: Type, ancestor: Type): boolean {
  if (type === ancestor || ancestor === UNLIMITED) return true;
  return type.base === 'derived' && type.parent !== undefined && extendsType(type.parent, ancestor);
}

/** Whether an object owns allocatable components, at any depth, which a copy must duplicate. */
export function ownsStorage(type: Type): boolean {
  if (type.base !== 'derived') return false;
  return type.components.some(({ indirection, type }) =>
    indirection ? indirection === 'allocatable' : ownsStorage(type),
  );
}

/** Whether anything must be done when an object ceases to exist. */
export function needsDestruction(type: Type): boolean {
  if (type.base !== 'derived') return false;
  if (type.finalizer || (type.parent && needsDestruction(type.parent))) return true;
  return type.components.some(({ indirection, type }) =>
    indirection ? indirection === 'allocatable' : needsDestruction(type),
  );
}
