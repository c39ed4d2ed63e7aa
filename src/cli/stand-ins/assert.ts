/** Stands in for `assert` in the bundle of yargs. Loading Node's own sets up `process.stderr`. */

export function strictEqual(actual: unknown, expected: unknown): void {
  if (!Object.is(actual, expected)) throw new Error(`expected ${String(expected)}`);
}

export function notStrictEqual(actual: unknown, unwanted: unknown): void {
  if (Object.is(actual, unwanted)) throw new Error(`did not expect ${String(unwanted)}`);
}
