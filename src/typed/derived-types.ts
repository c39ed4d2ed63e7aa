/** Derived types. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { PassedIntrinsic, Procedure } from './procedures.js';
import type { Type } from './types.js';
import type { Declaration } from './variables.js';

/** Its length and bounds are constants, or deferred. */
export interface Component extends Declaration {
  offset: number;
  size: number;
}

/** The procedure may be declared after the type, and is filled in then. */
export interface DefaultProcedure {
  procedure?: Procedure | PassedIntrinsic;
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
  /** Its procedure pointers, at any depth, whose default is a procedure. `defaults` has zeros for them. */
  defaultProcedures?: { offset: number; target: DefaultProcedure }[];
  /** The specific type-bound procedures, inherited ones too. A deferred one is not here. */
  bindings: Map<string, Procedure>;
  /** Its own final subroutines, each for one rank or elemental. */
  finalizers?: Procedure[];
  /** The subroutine that it binds to the assignment of one of its values. */
  assignment?: Procedure;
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
  return ownsStorage(type) || hasPart(type, ({ finalizers }) => finalizers !== undefined);
}

/** Whether an intrinsic assignment calls a subroutine for some part of the object. */
export function hasDefinedParts(type: Type): boolean {
  const isDefined = ({ assignment }: DerivedType) => assignment !== undefined;
  return partsOf(type).some((part) => hasPart(part, isDefined));
}

/** The types of its parent and of its components, but for pointers. */
function partsOf(type: Type): Type[] {
  if (type.base !== 'derived') return [];
  const owned = type.components.filter(({ indirection }) => indirection !== 'pointer');
  return [...(type.parent ? [type.parent] : []), ...owned.map((component) => component.type)];
}

/** Whether the type, or that of a part at any depth, passes a test. */
function hasPart(whole: Type, test: (type: DerivedType) => boolean): boolean {
  const types = new Set([whole]);
  for (const type of types) {
    if (type.base === 'derived' && test(type)) return true;
    for (const part of partsOf(type)) types.add(part);
  }
  return false;
}

/** Those that it does not inherit. */
export function ownComponents({ components, parent }: DerivedType): Component[] {
  return components.slice(parent?.components.length ?? 0);
}
