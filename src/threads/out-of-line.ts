/**
 * Keeps a function from being inlined. A hot tree of the walker is compiled with all that it calls,
 * on every thread, so an observer's code would otherwise be compiled anew for each access in it.
 */
export function outOfLine<A, B = void, C = void>(
  work: (a: A, b: B, c: C) => void,
): (a: A, b: B, c: C) => void {
  // The engine takes no element for a constant, and keeps no note of what `call` has reached.
  const cell = [work];
  return (a, b, c) => cell[0].call(undefined, a, b, c);
}
