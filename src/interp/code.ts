/** What the walker turns a node into: a closure over the address of the current frame. */

export type Code<T> = (fp: number) => T;

/** An i64 is a bigint. A complex value is its real part, with the rest left in `imaginary[0]`. */
export type Value = number | bigint;

/** How a statement ended: NEXT, RETURN, or the Label to jump to. */
export type Signal = number;

export const NEXT = 0;
export const RETURN = -1;
/** From a trip of a DO WHILE to its loop, and no further: the condition is false. */
export const DONE = -2;
/** From a compiled loop, and no further than its caller: its slice of iterations is used up. */
export const PAUSED = -3;

export type Step = Code<Signal>;

/** For a node that lowering never makes. */
export function malformed(what: string): never {
  throw new Error(`the Program has ${what}`);
}
