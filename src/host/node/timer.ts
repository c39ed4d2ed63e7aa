/** A timer that does not keep the process alive. Calling the result cancels it. */
export function backgroundTimer(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, milliseconds).unref();
  return () => clearTimeout(timer);
}
