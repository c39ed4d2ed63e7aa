/** The identity of a variable, for use in maps. */

import type { Storage, Variable } from '../../program/program.js';
import { rootOf } from './walk.js';

export type VariableKey = number | Storage;

/** Equal for two names that are known to mean the same variable, in whatever program units. */
export function variableKey(variable: Variable): VariableKey {
  const { storage } = rootOf(variable);
  return storage.class === 'static' ? storage.address : storage;
}
