/**
 * What a thread is about to do at a step. It says so before another thread may be chosen to run, so
 * a search can tell which two steps are independent, and need not try them in both orders.
 *
 * An operation comes with an address and a length in bytes. A length of 0 means that the address is
 * not known, so that any may be meant. What a thread does after the operation and before its next
 * step, such as releasing a lock, is told as a ThreadEvent.
 */
export const Operation = {
  /** Nothing that another thread can see. */
  local: 0,
  /** The end of a lap of a loop, which no other thread can see either. */
  lap: 1,
  /** These three act on the program's data. */
  read: 2,
  write: 3,
  atomic: 4,
  /** Acts on a lock variable, or on the mutex of a CRITICAL name. */
  lock: 5,
  /** These four act on the team, and their address is that of its record. */
  claim: 6,
  ordered: 7,
  reduce: 8,
  barrier: 9,
  /** Goes on from a wait, when the control word at the address has changed. */
  wake: 10,
  /** These three have no address. */
  fork: 11,
  flush: 12,
  service: 13,
} as const;

export type Operation = (typeof Operation)[keyof typeof Operation];

export interface DeclaredOperation {
  kind: Operation;
  address: number;
  length: number;
}
