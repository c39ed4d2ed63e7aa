type Call = (a: unknown, b: unknown, c: unknown, d: unknown) => void;

/**
 * Keeps a function of up to four arguments from being inlined. A hot tree of the walker is compiled
 * with all that it calls, on every thread, so an observer's code would otherwise be compiled anew for
 * each access in it.
 */
export function outOfLine<Work extends (a: never, b: never, c: never, d: never) => void>(
  work: Work,
): Work {
  // The engine takes no element for a constant, and keeps no note of what `call` has reached.
  const cell = [work as unknown as Call];
  const call: Call = (a, b, c, d) => cell[0].call(undefined, a, b, c, d);
  return call as unknown as Work;
}
