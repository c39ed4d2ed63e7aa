/** Which names may mean the same storage, and which storage another thread may reach. */

import { fixedSizeOf, type Storage, type Variable } from '../program/program.js';

/**
 * Whether an access could meet one of another thread, judged by storage alone. A region reaches
 * another thread's frames and THREADPRIVATE data only through pointers.
 */
export function mayRace({ storage, role }: Variable): boolean {
  return storage.class === 'indirect' || (storage.class === 'static' && role !== 'constant');
}

/** Wider than `mayRace`, for a program with tasks: one may share a local of the procedure that made it. */
export function mayRaceWithTasks(variable: Variable): boolean {
  return mayRace(variable) || (variable.visible && variable.role !== 'constant');
}

/** Narrower than `mayRace`: a pointer to a private copy or to automatic data does not count. */
export function mayBeShared(variable: Variable): boolean {
  const { storage, role, sharing } = variable;
  if (storage.class !== 'indirect') return mayRace(variable);
  return sharing ? sharing.attribute === 'shared' : role === 'dummy';
}

/** Whether other code could see a store to it, under any name, and no construct makes it private. */
export function mayBeSeenElsewhere({ visible, sharing }: Variable): boolean {
  return visible && (sharing?.attribute ?? 'shared') === 'shared';
}

/** Whether its value is still there to be read when its procedure has returned. */
export function outlastsCall({ role }: Variable): boolean {
  return role === 'dummy' || role === 'common' || role === 'saved' || role === 'threadprivate';
}

/** The variable that a shared name stands for, outside every construct. */
export function rootOf(variable: Variable): Variable {
  return variable.sharing?.attribute === 'shared' ? rootOf(variable.sharing.original) : variable;
}

export type VariableKey = number | Storage;

/** Equal for two names that are known to mean the same variable, in whatever program units. */
export function variableKey(variable: Variable): VariableKey {
  const { storage } = rootOf(variable);
  return storage.class === 'static' ? storage.address : storage;
}

export function sameVariable(a: Variable, b: Variable): boolean {
  return variableKey(a) === variableKey(b);
}

/** Whether two names are known to lie in one COMMON block, EQUIVALENCE group or variable. */
export function sameBlock(a: Variable, b: Variable): boolean {
  return a === b || (a.block !== undefined && a.block === b.block);
}

/** Whether two names are known to have no byte in common. */
export function areApart(a: Variable, b: Variable): boolean {
  if (a.block === undefined || b.block === undefined) return false;
  if (a.block !== b.block) return true;
  const [x, y] = [staticExtentOf(a), staticExtentOf(b)];
  return x !== undefined && y !== undefined && (x.end <= y.start || y.end <= x.start);
}

function staticExtentOf(variable: Variable) {
  const [{ storage }, size] = [variable, fixedSizeOf(variable)];
  if (storage.class !== 'static' || size === undefined) return undefined;
  return { start: storage.address, end: storage.address + size };
}
